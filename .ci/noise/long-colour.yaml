# run. The growth rate varies by only 0.22, so a step near 0.1 is enough.
model: {type: lotka-volterra, growth: 1, interactions: [[-1]]}
noise: [{type: environmental, sigma: 10, timescale: 1000}]
time: {end: 20000, burn-in: 100}
replicates: 16
seed: 1
