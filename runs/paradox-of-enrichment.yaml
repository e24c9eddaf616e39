# The paradox of enrichment, after Rosenzweig (1971), doi:10.1126/science.171.3969.385. The rates are ours.
# As the prey's carrying capacity rises, the predator invades at 2.308824. Past a Hopf point at 5.617647 both cycle, ever closer to zero.
#   ./trophsim analyze runs/paradox-of-enrichment.yaml
#   ./trophsim report paradox-of-enrichment.h5
model:
  type: bioenergetic
  species: [prey, predator]
  web: {eats: {predator: [prey]}}
  response: classic
  mass: 1
  attack: 1
  handling: 1
  hill: 1
start: [1, 1]
sweep:
  model.capacity: {from: 1, to: 10, points: 46}
seed: 1
