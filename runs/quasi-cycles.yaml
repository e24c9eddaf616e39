# Quasi-cycles: McKane and Newman (2005), doi:10.1103/PhysRevLett.94.218102.
# Without noise these predators and prey settle down. As individuals they cycle for ever, since the chance in
# births and deaths keeps exciting the damped oscillation. The report shows the simulated spectrum on the predicted one.
#   ./trophsim validate runs/quasi-cycles.yaml --check spectrum --tolerance 0.15
#   ./trophsim report quasi-cycles.h5
parameters: {N: 3200, b: 0.1, d1: 0.1, p1: 0.25, p2: 0.05}    # N sites, each empty or with one individual
model:
  type: equations
  equations: |
    meetings = 2 * predator * prey / N
    prey -> 2 prey; 2 * b * prey * (N - predator - prey) / N
    predator + prey -> 2 predator; p1 * meetings
    predator + prey -> predator; p2 * meetings
    predator -> ; d1 * predator
noise: [{type: individual}]
start: {prey: 0.2 * N, predator: 0.2 * N}
time: {end: 1000}
seed: 1
