# run. The mean stays 1, and P(extinct by t) = exp(-2/t): a median time of 2.885.
model: {type: lotka-volterra, growth: 0, interactions: [[0]]}
noise: [{type: demographic, sigma: 1}]
start: 1
extinction: {threshold: 0}
time: {end: 10000, record-every: 100}
replicates: 40000
seed: 1
