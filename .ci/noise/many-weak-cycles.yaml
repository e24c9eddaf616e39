# run. The prey variance is 0.00092, by the Lyapunov equation mode by mode.
model: {type: lotka-volterra, growth: [1,-1], interactions: [[-0.02,-1],[1,0]]}
landscape: {type: grid, rows: 18, columns: 18}
dispersal: {rate: 0.001}
noise: [{type: environmental, sigma: 0.005}]
time: {end: 2000, burn-in: 1000}
seed: 1
