# A test of the whole country: 1,000,000 cells send one segment every 2 s, 60 times each.
network:
  plmn: 001-01
  generate: {enbs: 100000, cellsPerEnb: 10, cellsPerTac: 300, seed: 1}

timeline:
  - at: 0s
    warn:
      messageId: 4370
      serial: 0x4010
      period: 2s
      count: 60
      language: en
      text: This is a test of the national warning system. No action is needed.

until: 2m

expect:
  - {cellsReached: 1000000, sib12: 60000000}
