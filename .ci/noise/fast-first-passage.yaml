# run. The mean time for species 2 to reach the threshold is 52.27, by quadrature.
model: {type: lotka-volterra, growth: [0.001, 100], interactions: [[-0.001,0],[0,-100]]}
noise: [{type: demographic, sigma: [0.002, 2]}]
extinction: {threshold: 0.4}
time: {end: 100000}
replicates: 16
seed: 1
