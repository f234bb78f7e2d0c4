#!/usr/bin/env bash
# The job that deploy/slurm/submit starts after the slices. Arguments: TOCSIN SLICES
#SBATCH --job-name=tocsin-merge
#SBATCH --mem=1G
#SBATCH --output=merge.log
set -euo pipefail
tocsin=$1
slices=$2

summaries=()
for ((index = 0; index < slices; index++)); do
  if [ -f "shard-$index.json" ]; then
    summaries+=("shard-$index.json")
  else
    echo "slice $index left no summary; see $PWD/shard-$index.log" >&2
  fi
done
[ ${#summaries[@]} = "$slices" ] || exit 2

# Status 1 is a missed expectation, which still has a summary.
status=0
"$tocsin" merge --json "${summaries[@]}" >summary.part || status=$?
[ $status -le 1 ] || exit $status
mv summary.part summary.json
exec "$tocsin" merge "${summaries[@]}"
