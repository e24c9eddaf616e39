# A generalized food web in ten scattered patches, where larger species disperse faster.
# Another seed draws another web, and about one in ten of those is unstable.
# With `run` as the command, it gives time series.
#   ./trophsim validate runs/generalized.yaml
#   ./trophsim report generalized.h5
model:
  type: generalized
  web: {species: 12, connectance: 0.16}
  phi: {from: 0, to: 1}     # a range to draw from, a number, or one number per species
landscape: {type: random-geometric, patches: 10, radius: 0.32}
dispersal: {rate: 1, mass-exponent: 0.75}
noise:
  - {type: environmental, sigma: 1e-4}
time: {end: 2000, record-every: 2}
replicates: 8
seed: 1
