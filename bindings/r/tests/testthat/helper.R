logistic <- list(
  parameters = list(r = 1, K = 1),
  model = list(type = "equations", equations = "hare' = r * hare * (1 - hare / K)"),
  start = 0.1, time = list(end = 4, `record-every` = 1), seed = 1
)
weak_noise <- list(noise = list(list(type = "environmental", sigma = 0.01)))
large <- list(parameters.K = list(`by-patch` = 1:3), landscape.patches = 3, `time.record-every` = 1e-4)

growth_curve <- function(time, r = 1, capacity = 1) {
  capacity / (1 + (capacity / 0.1 - 1) * exp(-r * time))
}
