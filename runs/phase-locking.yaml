# A little dispersal locks two noisy predator-prey cycles in phase. After Vasseur and Fox (2009), doi:10.1038/nature08208.
# Apart, the patches drift out of step. With K = 2 there are no cycles, and the same dispersal does little.
# The model has the paper's form, with weather in the predator's mortality. All the numbers are ours.
#   ./trophsim run runs/phase-locking.yaml
#   ./trophsim report phase-locking.h5
parameters: {K: 5, a: 1, h: 1, e: 0.5, m: 0.25}
model:
  type: equations
  equations: |
    intake = a * prey / (1 + a * h * prey)
    prey' = prey * (1 - prey / K) - intake * predator
    predator' = (e * intake - m * exp(weather)) * predator
landscape: {patches: 2}
noise: [{name: weather, sd: 0.05, timescale: 1}]
start: [[4, 0.5], [0.2, 2]]
time: {burn-in: 2000, end: 4000, record-every: 1}
replicates: 16
seed: 1
sweep: {dispersal.rate: [0, 0.01]}
