# A mobile predator couples a fast patch to a slow one, and gamma sets how unlike they are. After Quévreux and Loreau
# (2022), doi:10.3389/fevo.2022.865398. Once the patches differ, synchrony depends on which one is perturbed: noise on the prey of
# the fast patch brings the two prey into step, and the same noise in the slow patch sets them against each other.
# In the paper gamma scales the attack rate. Scaling the prey's growth too is our choice, as are all the numbers.
#   ./trophsim analyze runs/unlike-patches.yaml
#   ./trophsim report unlike-patches.h5
parameters: {gamma: 1}
model:
  type: food-chain
  levels: 2
  species: [prey, predator]
  growth: [gamma, 1]
  ea: [gamma, 1]
  ma: [gamma, 1]
landscape: {patches: [fast, slow]}
dispersal: {rate: {predator: 1000}}
noise: [{type: demographic, sigma: 1e-3, species: [prey], patches: [fast]}]
seed: 1
sweep:
  noise.patches: [fast, slow]
  parameters.gamma: [1, 2, 3, 5]
