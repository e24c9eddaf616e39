# Your own interaction matrix on a line of patches, without noise: a cull, and then a subsidy.
# With `analyze` as the command, it gives the theory of its equilibrium.
#   ./trophsim run runs/predator-prey.yaml
#   ./trophsim report predator-prey.h5
model:
  type: lotka-volterra
  species: [hare, lynx]
  growth: [1, -0.2]
  interactions:       # row i, column j: the effect of j on i
    - [-0.5, -1.0]
    - [0.4, -0.05]
landscape: {type: line, patches: [north, middle, south]}
dispersal: {rate: [0.01, 0.1]}
events:
  - {type: pulse, at: 10, species: [lynx], patches: [north], multiply: 0.1}
  - {type: press, from: 60, until: 90, species: [hare], patches: [south], add: 0.1}
time: {end: 150, record-every: 0.1}
seed: 1
