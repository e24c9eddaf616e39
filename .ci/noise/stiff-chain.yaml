# run. The producer's variance is 0.00305 +/- 0.00001, by an independent Euler program at step 0.002.
model: {type: food-chain, levels: 4, ea: 10, ma: 0.1}
landscape: {type: complete, patches: 2}
dispersal: {rate: 1}
noise: [{type: demographic, sigma: 0.1, species: [1]}]
time: {end: 1e6, burn-in: 5e4}
replicates: 8
seed: 1
