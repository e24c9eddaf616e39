# run. Growth is negative everywhere, so at t = 200 the mean total is at most 100 exp(-10) = 0.0045, and over 99.9% of
# replicates are extinct.
model: {type: lotka-volterra, growth: -0.05, interactions: [[-0.01]]}
landscape: {type: grid, rows: 10, columns: 10}
dispersal: {rate: 0.02}
noise: [{type: demographic, sigma: 1}]
start: 1
time: {end: 1000, record-every: 100}
replicates: 64
seed: 1
