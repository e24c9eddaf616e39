# run. Species 2 has mean 0.99495 and variance 0.005026, by quadrature.
model: {type: lotka-volterra, growth: [0.001, 100], interactions: [[-0.001,0],[0,-100]]}
noise: [{type: demographic, sigma: [0.002, 1]}]
time: {end: 100000, burn-in: 5000}
replicates: 8
seed: 1
