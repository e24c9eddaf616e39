# Four trophic levels in two patches, with demographic noise on every population.
# With `run` as the command, it gives time series.
#   ./trophsim validate runs/two-patch-chain.yaml
#   ./trophsim report two-patch-chain.h5
model: {type: food-chain, levels: 4, ea: 1, ma: 1}
landscape: {type: complete, patches: 2}
dispersal: {rate: 1}
noise:
  - {type: demographic, sigma: 1e-3}
time: {end: 10000, record-every: 1}
replicates: 32
seed: 1
