# Two cells with different frame timing send a flood warning of two segments until it is killed.
network:
  plmn: 001-01
  enbs:
    - id: 411
      cells:
        - {id: 1, tac: 7}
        - {id: 2, tac: 7, frameOffsetMs: 4321}
timeline:
  - at: 1s
    warn:
      messageId: 4371
      serial: 0x4010
      period: 2s
      count: 0
      language: en
      text: >-
        Flood warning for the lower valley. The river will leave its banks within two hours.
        Move to higher ground now, and do not drive through water. Take medicines and papers
        with you, and tell your neighbours.
  - {at: 7s, kill: {messageId: 4371, serial: 0x4010}}
until: 10s
