# ERROR-6: the MME accepts a Write-Replace, but reports as unknown a tracking area that the CBC never named. The
# CBC should note that, and carry on.
#
#   tocsin mme --sbc 29168 --network examples/cbc-tests/error-6.yaml
network:
  plmn: 001-01
  generate: {enbs: 2, cellsPerEnb: 3, firstTac: 7}
timeline:
  - {at: 0s, misbehave: {node: mme, requests: warn, unknownTacs: [999]}}
  # Only `tocsin run` and `mme --scenario` send what follows, in place of your CBC.
  - at: 1s
    via: cbc
    warn: {messageId: 4371, serial: 0x4010, route: {tacs: [7]}, period: 5s, count: 0, text: This is a test.}
until: 30s
expect:
  - {broadcasts: 36}    # six in each cell: the warning runs to the end
