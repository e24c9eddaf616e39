# A niche-model web of 15 species on a ring of 10 patches, joined by dispersal and by foraging.
# With `run` as the command, it gives time series.
#   ./trophsim validate runs/food-web.yaml
#   ./trophsim report food-web.h5
model:
  type: food-web
  web: {species: 15, connectance: 0.16}
  foraging: 0.5       # the share of feeding done in other patches
landscape: {type: ring, patches: 10}
dispersal: {rate: 0.5}
noise:
  - {type: demographic, sigma: 1e-3}
time: {end: 100, record-every: 0.1}
replicates: 8
seed: 1
