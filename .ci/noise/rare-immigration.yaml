# run. The stationary law is a Gamma with mean 0.01 and variance 0.005.
model: {type: lotka-volterra, growth: -1, interactions: [[0]]}
events: [{type: press, add: 0.01}]
noise: [{type: demographic, sigma: 1}]
start: 0.01
time: {end: 2000, burn-in: 20}
replicates: 512
seed: 1
