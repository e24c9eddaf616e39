# A trophsim scenario. Give it to `trophsim validate`, `analyze` or `run`.
# Only `model` is required, and `time.end` for `run`. Species and patches go by name, or by number from 1.

model:
  type: food-chain
  levels: 3
  species: [grass, hare, lynx]
  ea: 1                 # the effect of prey on predator; a list gives one value per patch
  ma: 1                 # the effect of predator on prey
# Other models:
#   {type: lotka-volterra, growth: [1, -0.2], interactions: [[-0.5, -1], [0.4, -0.05]]}
#   {type: food-web, web: {species: 15, connectance: 0.16}, foraging: 0.5}
#   {type: generalized, web: {file: links.csv}}
#   {type: equations, equations: "hare' = hare * (1 - hare / K) - 0.1 * hare"}
# Typed equations take a line for each variable, in a block after `equations: |`. Any number may be a formula of these:
# parameters: {K: 2}

landscape: {type: ring, patches: 2}     # or complete, line, grid, random-geometric, file
dispersal: {rate: 0.1}                  # one number, or one per species

noise:
  - type: demographic   # grows as the root of biomass; or exogenous (constant), environmental (linear)
    sigma: 1e-3         # a standard deviation
    # species: [grass]
    # patches: [1]
    # correlation: 0.5  # between the populations of this source
    # timescale: 10     # coloured noise

# events:
#   - {type: pulse, at: 100, species: [hare], patches: [1], multiply: 0.5}
#   - {type: press, from: 200, until: 300, species: [lynx], add: 1e-3}
#   - {type: press, species: [grass], growth: 0.3 * sin(2 * pi * t / 12)}     # seasons

# start: [0.5, 0.2, 0.1]                # default: the equilibrium
# extinction: {threshold: 1e-9}
# integrator: auto                      # or rk45, rosenbrock, bdf, splitting, trapezoid, local-trapezoid, euler-maruyama, gillespie
# tolerances: {bias: 0.01}              # the relative error that auto aims below, under noise

time: {end: 500, record-every: 0.5}     # also step and burn-in
replicates: 8
# record: summary                       # keep the measures, and no time series
seed: 1

# sweep:                                # every combination
#   model.ma: [0.1, 1, 10]
#   dispersal.rate: {from: 1e-3, to: 10, points: 9, scale: log}
