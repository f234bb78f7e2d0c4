# ERROR-4: the indication that follows a Stop has an IE that the CBC cannot know and may not skip. The CBC must
# ask for indications, and should answer this one with an Error Indication that names IE 999.
#
#   tocsin mme --sbc 29168 --network examples/cbc-tests/error-4.yaml
network:
  plmn: 001-01
  generate: {enbs: 2, cellsPerEnb: 3, firstTac: 7}
timeline:
  - {at: 0s, misbehave: {node: mme, requests: kill, extraIe: {id: 999, criticality: reject, in: indication}}}
  # Only `tocsin run` and `mme --scenario` send what follows, in place of your CBC.
  - at: 1s
    via: cbc
    warn: {messageId: 4371, serial: 0x4010, route: {tacs: [7]}, period: 5s, count: 0, text: This is a test.}
  - {at: 8s, via: cbc, kill: {messageId: 4371, serial: 0x4010, route: {tacs: [7]}}}
until: 30s
expect:
  - {broadcasts: 12}    # two in each cell: the Stop ends it
