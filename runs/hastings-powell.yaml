# Chaos in a chain of three species, after Hastings and Powell (1991), doi:10.2307/1940591.
# As b1 rises, the equilibrium gives way to a cycle, whose period doubles on the way to chaos. It takes under a minute on two cores.
#   ./trophsim analyze runs/hastings-powell.yaml
#   ./trophsim report hastings-powell.h5
parameters: {a1: 5, b1: 3, a2: 0.1, b2: 2, d1: 0.4, d2: 0.01}
model:
  type: equations
  equations: |
    grazing = a1 * plant / (1 + b1 * plant) * herbivore
    predation = a2 * herbivore / (1 + b2 * herbivore) * carnivore
    plant' = plant * (1 - plant) - grazing
    herbivore' = grazing - predation - d1 * herbivore
    carnivore' = predation - d2 * carnivore
start: [0.8, 0.2, 8]
sweep:
  parameters.b1: [2, 2.05, 2.1, 2.125, 2.15, 2.2, 2.25, 2.3, 2.35, 2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3]
seed: 1
