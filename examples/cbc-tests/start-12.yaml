# START-12: the only MME takes up a Write-Replace after the CBC has stopped waiting. The CBC should call the
# outcome uncertain, and the warning active once the response comes. Make the delay longer than your CBC's time-
# out, or write silent: true in its place for an MME that never answers.
#
#   tocsin mme --sbc 29168 --network examples/cbc-tests/start-12.yaml
network:
  plmn: 001-01
  generate: {enbs: 2, cellsPerEnb: 3, firstTac: 7}
timeline:
  - {at: 0s, misbehave: {node: mme, requests: warn, delay: 15s}}
  # Only `tocsin run` and `mme --scenario` send what follows, in place of your CBC.
  - at: 1s
    via: cbc
    warn: {messageId: 4371, serial: 0x4010, route: {tacs: [7]}, period: 5s, count: 0, text: This is a test.}
until: 30s
expect:
  - {broadcasts: 18, timeToAlert: {p50: {min: 15s}}}    # three in each cell, from 16 s on
