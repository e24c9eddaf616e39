# A resource under slowly rising grazing collapses past a fold, at c = 2.604. After May (1977), doi:10.1038/269471a0.
# Before that its variance and autocorrelation rise. The numbers follow Dakos et al. (2012), doi:10.1371/journal.pone.0041010,
# but the replicates are ours, and so is going on past t = 1000.
#   ./trophsim run runs/tipping-point.yaml
#   ./trophsim report tipping-point.h5
parameters: {r: 1, K: 10, h: 1}
model:
  type: equations
  equations: |
    c = 1 + 1.6771 * t / 1000
    resource' = r * resource * (1 - resource / K) - c * resource^2 / (resource^2 + h^2)
noise: [{type: environmental, sigma: 0.03}]
start: 8.889
time: {end: 1100, record-every: 1}
replicates: 64
seed: 1
