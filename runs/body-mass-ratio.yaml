# More species persist where predators are larger than their prey: Brose, Williams and Martinez (2006),
# doi:10.1111/j.1461-0248.2006.00978.x. Persistence rises with the ratio of their masses, and then levels off.
# Large bodies are slow, so at the highest ratios some species also persist because they have not had time to starve.
# The model, the niche webs and the metabolic constants follow the paper. It crosses many sizes of web and functional responses;
# the choice here is ours, as are the start, the threshold, the length of the run and the number of webs.
#   ./trophsim run runs/body-mass-ratio.yaml
#   ./trophsim report body-mass-ratio.h5
model:
  type: bioenergetic
  web: {species: 20, connectance: 0.15}
  hill: 2
start: {uniform: [0.05, 1]}
time: {end: 2000}
extinction: {threshold: 1e-6}
record: summary
seed: 1
sweep:
  model.mass-ratio: {from: 0.01, to: 1e4, points: 7, scale: log}
  model.seed: {from: 1, to: 20, points: 20}
