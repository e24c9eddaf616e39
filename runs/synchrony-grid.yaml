# The synchrony paper's whole grid, 99 points, each checked by simulation under weak noise.
# Rates span up to ten decades here, so `validate` uses the stochastic trapezoid.
#   ./trophsim validate runs/synchrony-grid.yaml
#   ./trophsim report synchrony-grid.h5
model: {type: food-chain, levels: 4, ea: 1, ma: 1}
landscape: {type: complete, patches: 2}
noise:
  - {type: demographic, sigma: 1e-5}
seed: 1
sweep:
  model.ea: [0.1, 1, 10]
  model.ma: [0.1, 1, 10]
  dispersal.rate: {from: 1e-5, to: 1e5, points: 11, scale: log}
