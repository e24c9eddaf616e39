# run. The total over patches is a Feller diffusion, so at t = 10 its mean is exp(-1) = 0.36788, its variance 0.58136,
# and it is exactly zero with probability 0.62777.
model: {type: lotka-volterra, growth: -0.1, interactions: [[0]]}
landscape: {type: line, patches: 20}
dispersal: {rate: 0.5}
start: 0
events: [{type: pulse, at: 0, patches: [1], add: 1}]
noise: [{type: demographic, sigma: 0.5}]
time: {end: 10, record-every: 10}
replicates: 40000
seed: 1
