# TIMEOUT-2: every Stop is lost inside the MME, retries too. The CBC should give up, and record that the warning
# may still be on the air.
#
#   tocsin mme --sbc 29168 --network examples/cbc-tests/timeout-2.yaml
network:
  plmn: 001-01
  generate: {enbs: 2, cellsPerEnb: 3, firstTac: 7}
timeline:
  - {at: 0s, misbehave: {node: mme, requests: kill, drop: true}}
  # Only `tocsin run` and `mme --scenario` send what follows, in place of your CBC.
  - at: 1s
    via: cbc
    warn: {messageId: 4371, serial: 0x4010, route: {tacs: [7]}, period: 5s, count: 0, text: This is a test.}
  - {at: 8s, via: cbc, kill: {messageId: 4371, serial: 0x4010, route: {tacs: [7]}}}
until: 30s
expect:
  - {broadcasts: 36}    # six in each cell: the warning runs to the end
