# Secondary extinctions after removing each species in turn, from a community that has settled.
# Counting only the species that lose all their food, as Dunne, Williams and Martinez (2002) did, gives a lower bound:
# doi:10.1046/j.1461-0248.2002.00354.x. With dynamics, the loss of a predator can cost species too.
# Here the urchin keeps the kelp from shading out the turf, and so saves what lives on that.
# The web and all its numbers are ours, and not the paper's.
#   ./trophsim run runs/secondary-extinctions.yaml
#   ./trophsim report secondary-extinctions.h5
model:
  type: bioenergetic
  species: [kelp, turf, plankton, urchin, snail, mussel, crab, starfish]
  web:
    eats:
      urchin: [kelp]
      snail: [turf]
      mussel: [plankton]
      crab: [snail, mussel]
      starfish: [mussel]
  competition: [[1, 0.2, 0], [1.3, 1, 0], [0, 0, 1]]      # among kelp, turf and plankton
  interference: 0.5
events: [{type: pulse, at: 2000, set: 0, species: kelp}]
time: {end: 10000}
extinction: {threshold: 1e-6}
seed: 1
sweep:
  events.1.species: [kelp, turf, plankton, urchin, snail, mussel, crab, starfish]
