# Dispersal stabilises random ecosystems that differ between patches. After Gravel, Massol and Leibold (2016),
# doi:10.1038/ncomms12457. Alone, each patch is past May's bound, with sd * sqrt(connectance * species) = 1.6.
# Fast dispersal averages the patches' matrices, which divides that by the root of their number.
# The numbers are ours, and so is the nonlinear form, whose Jacobian at N = 1 is the paper's random matrix.
#   ./trophsim analyze runs/random-metaecosystem.yaml
#   ./trophsim report random-metaecosystem.h5
parameters:
  A: {normal: [0, 0.5], size: [20, 20], connectance: 0.5, diagonal: -1, by-patch: true}
model:
  type: equations
  equations: |
    N[i]' = N[i] * sum(j, A[i, j] * (N[j] - 1))
landscape: {patches: 8}
theory: {at: interior}
seed: 1
sweep: {dispersal.rate: [0, 0.01, 0.1, 1, 10]}
