# validate. Species 2 has the exact variance 0.0196 against a linear 0.0200, so the verdict is "agrees".
model: {type: lotka-volterra, growth: [0.001, 100], interactions: [[-0.001,0],[0,-100]]}
noise: [{type: environmental, sigma: [0.002, 2]}]
seed: 1
