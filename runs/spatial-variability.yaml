# Alpha, beta and gamma variability against dispersal. The measures are those of Wang and Loreau (2014), doi:10.1111/ele.12292.
# Dispersal steadies each patch, so alpha falls. It also brings the patches into step, so beta falls towards 1.
# In patches that are alike the two cancel, and gamma, the variability of the whole, does not change
# (Wang, Haegeman and Loreau 2015, doi:10.7717/peerj.1295).
# The model and all its numbers are ours, and from neither paper: two competitors in five equal patches, with weather that is
# independent between populations. alpha_cv and gamma_cv are the square roots of alpha and gamma variability.
# With `run` in place of `analyze`, it is simulated and has error bars.
#   ./trophsim analyze runs/spatial-variability.yaml
#   ./trophsim report spatial-variability.h5
parameters:
  r: 0.5                                  # growth rate
  competition: 0.5                        # between species, as a share of that within one
  emigration: 0.1                         # per head, shared among the four other patches
model:
  type: lotka-volterra
  growth: [r, r]
  interactions: [[-r, -r * competition], [-r * competition, -r]]
landscape: {type: complete, patches: 5}
dispersal: {rate: emigration / 4}
noise:
  - {type: environmental, sigma: 0.05}
time: {burn-in: 50, end: 1050, record-every: 1}
replicates: 8
record: summary
seed: 1
sweep:
  parameters.emigration: {from: 1e-3, to: 10, points: 13, scale: log}
