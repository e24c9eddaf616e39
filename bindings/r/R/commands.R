# The package's functions. Their help is in man/run.Rd.

run <- function(scenario, set = list(), out = NULL, force = FALSE, resume = FALSE, threads = NULL) {
  compute("run", scenario, set, out, force = force, resume = resume, threads = threads)
}

analyze <- function(scenario, set = list(), out = NULL, force = FALSE, resume = FALSE, threads = NULL) {
  compute("analyze", scenario, set, out, force = force, resume = resume, threads = threads)
}

validate <- function(scenario, set = list(), tolerance = NULL, max_steps = NULL, check = NULL,
                     out = NULL, force = FALSE, resume = FALSE, threads = NULL) {
  compute(
    "validate", scenario, set, out,
    tolerance = tolerance, max_steps = max_steps, check = check, force = force, resume = resume, threads = threads
  )
}

read_result <- function(path) {
  source <- list2env(list(path = absolute(path, "`path`")), parent = emptyenv())
  result_of("open", c(path = source$path), source)
}

compute <- function(action, scenario, set, out, ...) {
  fields <- c(scenario_fields(scenario, set), option_fields(..., live = interactive()))
  if (!is.null(out)) {
    source <- list2env(list(path = absolute(out, "`out`")), parent = emptyenv())
    return(result_of(action, c(fields, out = source$path), source))
  }
  source <- temporary_source()
  result <- NULL
  # Most results are small and arrive whole, so their files need not wait for the garbage collector.
  on.exit(if (!any(vapply(unclass(result), inherits, TRUE, "trophsim_array"))) remove_source(source))
  result <- result_of(action, c(fields, out = source$path), source)
  result
}

# The file behind a result, in a folder of its own that goes when no array needs it any more.
temporary_source <- function() {
  folder <- tempfile("result", session()$folder)
  dir.create(folder)
  source <- list2env(list(path = file.path(folder, "result.h5"), owner = Sys.getpid()), parent = emptyenv())
  reg.finalizer(source, remove_source)
  source
}

remove_source <- function(source) {
  if (source$owner == Sys.getpid()) {
    unlink(dirname(source$path), recursive = TRUE, expand = FALSE)
  }
}
