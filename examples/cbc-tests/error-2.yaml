# ERROR-2: the MME refuses a Stop, and blames an IE that it must understand. The CBC should record that the
# warning is still on the air. Repeat it with notUnderstoodIe set to 11 (serial), 14 (TAIs) and 27 (Stop-All).
#
#   tocsin mme --sbc 29168 --network examples/cbc-tests/error-2.yaml
network:
  plmn: 001-01
  generate: {enbs: 2, cellsPerEnb: 3, firstTac: 7}
timeline:
  - {at: 0s, misbehave: {node: mme, requests: kill, cause: parameter-not-recognised, notUnderstoodIe: 5}}
  # Only `tocsin run` and `mme --scenario` send what follows, in place of your CBC.
  - at: 1s
    via: cbc
    warn: {messageId: 4371, serial: 0x4010, route: {tacs: [7]}, period: 5s, count: 0, text: This is a test.}
  - {at: 8s, via: cbc, kill: {messageId: 4371, serial: 0x4010, route: {tacs: [7]}}}
until: 30s
expect:
  - {broadcasts: 36}    # six in each cell: the warning runs to the end
