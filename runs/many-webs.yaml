# Twenty drawn webs, each with and without foraging. The table has a row per web, mode and population.
#   ./trophsim analyze runs/many-webs.yaml
#   ./trophsim report many-webs.h5
model: {type: food-web, web: {species: 8, connectance: 0.2}}
landscape: {type: grid, rows: 2, columns: 3}
dispersal: {rate: 0.1}
noise:
  - {type: environmental, sigma: 0.01}
seed: 1
sweep:
  model.seed: {from: 1, to: 20, points: 20}
  model.foraging: [0, 0.5]
