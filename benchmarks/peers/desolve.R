# Times deSolve's fixed-step Euler method on a trophsim file's model, as an R user would write it: the noise enters
# through the derivative. Prints nanoseconds per population-step, the best of three runs.
suppressPackageStartupMessages({
  library(deSolve)
  library(rhdf5)
})
path <- commandArgs(trailingOnly = TRUE)[1]
r <- as.vector(h5read(path, "model/growth"))
n <- length(r)
dense <- function(name) {
  entries <- h5read(path, paste0("model/", name))
  result <- matrix(0, n, n)
  result[cbind(entries$row + 1, entries$column + 1)] <- entries$value
  result
}
a <- dense("interactions")
m <- dense("dispersal")
start <- as.vector(h5read(path, "biomass", index = list(NULL, NULL, 1, 1)))
step <- 1e-3
steps <- 2e4
rates <- function(t, x, parameters) {
  x <- pmax(x, 0)
  list(x * (r + a %*% x) + m %*% x + 1e-3 * sqrt(x / step) * rnorm(n))
}
seconds <- min(replicate(3, system.time(
  ode(start, c(0, steps * step), rates, NULL, method = "euler", hini = step, maxsteps = 2 * steps)
)[["elapsed"]]))
cat("desolve", seconds * 1e9 / (steps * n), "\n")
