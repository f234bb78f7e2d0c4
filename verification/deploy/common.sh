# What the checks of deploy/ share. They run from the project's root.

fail() {
  echo "FAILED: $1" >&2
  exit 1
}

# Waits up to five minutes for a command to succeed. Arguments: WHAT COMMAND...
await() {
  local deadline=$((SECONDS + 300))
  until "${@:2}" >/dev/null 2>&1; do
    [ $SECONDS -lt $deadline ] || fail "gave up waiting for $1"
    sleep 0.2
  done
}

# Compares two JSON summaries in all but the wall time.
assert_same_summary() {
  grep -q '"warnings":\[{' "$1" || fail "$1 is no summary with warnings"
  local drop_wall_time='s/"wallMs":[0-9]*,//'
  cmp <(sed "$drop_wall_time" "$1") <(sed "$drop_wall_time" "$2") || fail "$1 and $2 differ"
}
