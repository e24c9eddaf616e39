# Seven competitors in seven patches whose climates cycle out of phase. After Loreau, Mouquet and Gonzalez (2003),
# doi:10.1073/pnas.2235465100. Some dispersal lets each species follow its climate, and so keeps diversity and biomass high.
# With none, a patch keeps one species at most. With much, the generalist in the middle wins everywhere.
# The equations and rates follow the paper. The evenly spaced phases, the start and the length of the run are ours.
#   ./trophsim run runs/spatial-insurance.yaml
#   ./trophsim report spatial-insurance.h5
parameters:
  e: 0.2                                  # efficiency
  m: 0.2                                  # mortality
  supply: 150
  loss: 10
  period: 40000
  optimum: [0, 1/6, 2/6, 3/6, 4/6, 5/6, 1]
  phase: {by-patch: [0, 1/7, 2/7, 3/7, 4/7, 5/7, 6/7]}
  emigration: 0
model:
  type: equations
  variables: {N: {size: 7}, R: {abiotic: true}}
  equations: |
    climate = (1 + sin(2 * pi * (phase + t / period))) / 2
    uptake[i] = (1.5 - abs(optimum[i] - climate)) / 10
    N[i]' = (e * uptake[i] * R - m) * N[i]
    R' = supply - loss * R - R * sum(i, uptake[i] * N[i])
landscape: {patches: 7}
dispersal: {rate: {N: emigration / 6}}
start: 10
extinction: {threshold: 0.1}
time: {burn-in: 40000, end: 80000, record-every: 100}
seed: 1
sweep: {parameters.emigration: [0, 0.01, 1]}
