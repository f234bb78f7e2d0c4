# The cell of srsENB's example configuration. If yours differs, srsENB prints the settings it needs.
network:
  plmn: 001-01
  radio: {siWindowMs: 20, otherSiMessages: 1, pagingCycleMs: 320, nB: T}
  enbs:
    - id: 0x19B
      cells:
        - {id: 1, tac: 7}
