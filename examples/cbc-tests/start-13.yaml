# START-13: two MMEs serve the same eNBs, and the first takes up a Write-Replace after the CBC has stopped waiting.
# The CBC should send the same request to the second, and only log the first one's late response. The cells take
# the late copy for a duplicate if the warning is still running. Make the delay longer than your CBC's time-out.
#
#   tocsin mme --listen 127.0.0.1 --sbc 127.0.0.1 --scenario examples/cbc-tests/start-13.yaml --wait-for-enbs 0
#   tocsin mme --listen 127.0.0.2 --sbc 127.0.0.2
#   tocsin enb --mme 127.0.0.1 --mme 127.0.0.2 --network examples/cbc-tests/start-13.yaml
network:
  plmn: 001-01
  generate: {enbs: 2, cellsPerEnb: 3, firstTac: 7}
timeline:
  - {at: 0s, misbehave: {node: mme, requests: warn, delay: 15s}}
until: 24h
