# run. The stationary law is a Gamma with mean 0.5 and variance 0.25.
model: {type: lotka-volterra, growth: 1, interactions: [[-1]]}
noise: [{type: environmental, sigma: 1}]
time: {end: 5000, burn-in: 100}
replicates: 256
seed: 1
