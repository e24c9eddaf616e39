# run. The noise is negligible: prey stay within about 0.82 to 1.2, with variance 0.0177.
model: {type: lotka-volterra, growth: [1,-1], interactions: [[0,-1],[1,0]]}
landscape: {type: grid, rows: 18, columns: 18}
dispersal: {rate: 0.01}
noise: [{type: environmental, sigma: 0.001}]
start: [1.2,1]
time: {end: 500}
seed: 1
