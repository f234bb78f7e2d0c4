# ERROR-7: the MME accepts a Stop, but reports as unknown a tracking area that the CBC never named. The CBC
# should note that, and take the warning for stopped.
#
#   tocsin mme --sbc 29168 --network examples/cbc-tests/error-7.yaml
network:
  plmn: 001-01
  generate: {enbs: 2, cellsPerEnb: 3, firstTac: 7}
timeline:
  - {at: 0s, misbehave: {node: mme, requests: kill, unknownTacs: [999]}}
  # Only `tocsin run` and `mme --scenario` send what follows, in place of your CBC.
  - at: 1s
    via: cbc
    warn: {messageId: 4371, serial: 0x4010, route: {tacs: [7]}, period: 5s, count: 0, text: This is a test.}
  - {at: 8s, via: cbc, kill: {messageId: 4371, serial: 0x4010, route: {tacs: [7]}}}
until: 30s
expect:
  - {broadcasts: 12}    # two in each cell: the Stop ends it
