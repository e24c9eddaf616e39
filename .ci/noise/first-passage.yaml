# run. The mean time to reach the threshold is 491.3, by quadrature.
model: {type: lotka-volterra, growth: 1, interactions: [[-1]]}
noise: [{type: environmental, sigma: 0.3}]
extinction: {threshold: 0.4}
time: {end: 6000, record-every: 2000}
replicates: 800
seed: 1
