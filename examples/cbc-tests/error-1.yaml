# ERROR-1: the MME refuses a Write-Replace, and blames an IE that it must understand. The CBC should record the
# failure, and not take the warning for active. Repeat it with notUnderstoodIe set to 11 (serial), 14 (TAIs), 10
# (period), 21 (extended period), 7 (count) and 20 (concurrent).
#
#   tocsin mme --sbc 29168 --network examples/cbc-tests/error-1.yaml
network:
  plmn: 001-01
  generate: {enbs: 2, cellsPerEnb: 3, firstTac: 7}
timeline:
  - {at: 0s, misbehave: {node: mme, requests: warn, cause: parameter-not-recognised, notUnderstoodIe: 5}}
  # Only `tocsin run` and `mme --scenario` send what follows, in place of your CBC.
  - at: 1s
    via: cbc
    warn: {messageId: 4371, serial: 0x4010, route: {tacs: [7]}, period: 5s, count: 0, text: This is a test.}
until: 30s
expect:
  - {broadcasts: 0}    # nothing goes on the air
