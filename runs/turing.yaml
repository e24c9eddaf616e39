# Each patch is stable alone, yet the consumer's faster dispersal makes the pair unstable.
# With `run` as the command, it gives time series.
#   ./trophsim analyze runs/turing.yaml
#   ./trophsim report turing.h5
model:
  type: generalized
  web: {eats: {consumer: [producer]}}
  phi: 0.9
  psi: 0.5
  gamma: 0.6
  mu: [1, 1.5]
  predation-share: 0.9
landscape: {type: complete, patches: 2}
dispersal: {rate: 0.01, mass-exponent: 0.75}
events:
  - {type: pulse, at: 0, species: [producer], patches: [1], multiply: 1.001}
time: {end: 300}
seed: 1
