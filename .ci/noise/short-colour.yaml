# run. E[d ln x] = 0 gives a mean of exactly 1 at any timescale.
model: {type: lotka-volterra, growth: 1, interactions: [[-1]]}
noise: [{type: environmental, sigma: 0.5, timescale: 0.001}]
time: {end: 1000, burn-in: 20}
replicates: 16
seed: 1
