\name{run}
\alias{run}
\alias{analyze}
\alias{validate}
\alias{read_result}
\title{Simulate, Analyse or Validate a Scenario}
\description{
  \code{run} simulates a scenario, \code{analyze} computes its linear theory, and \code{validate} sets a simulation against
  that theory. \code{read_result} reads a file that trophsim wrote. Every number comes from the trophsim program, which is started
  at the first call and ends with R. It needs Java 17 or later. The environment variable \env{TROPHSIM} may name another launcher
  than the one that the package carries.
}
\usage{
run(scenario, set = list(), out = NULL, force = FALSE, resume = FALSE, threads = NULL)
analyze(scenario, set = list(), out = NULL, force = FALSE, resume = FALSE, threads = NULL)
validate(scenario, set = list(), tolerance = NULL, max_steps = NULL, check = NULL,
         out = NULL, force = FALSE, resume = FALSE, threads = NULL)
read_result(path)
}
\arguments{
  \item{scenario}{The path of a YAML file, or a list with the same keys. Data files are relative to the YAML file, or else to the
    working directory. A vector with names is a mapping, and a matrix or a data frame is a list of its rows. A matrix goes by
    position, and may not have names. For a list of one item, write \code{list("a")} or \code{I("a")}.}
  \item{set}{New values by their key paths, such as \code{list(dispersal.rate = 0.1)}. \code{NULL} removes a key.}
  \item{out}{Where to keep the HDF5 file. Without it the file is temporary.}
  \item{force}{Whether \code{out} may be replaced.}
  \item{resume}{Whether to finish the work that an interrupted call left at \code{out}.}
  \item{threads}{By default, all cores. The numbers do not depend on it.}
  \item{tolerance}{The error that still counts as agreement. By default it is 0.05.}
  \item{max_steps}{The budget of one simulation. By default it is about a minute of one core.}
  \item{check}{Checks to add to the usual three. The only one is \code{"spectrum"}.}
  \item{path}{An HDF5 file of a run, an analysis, a validation or a sweep.}
}
\details{
  A wrong scenario or argument is an error of class \code{trophsim_input_error}, and work that fails is one of class
  \code{trophsim_simulation_error}. Both are also of class \code{trophsim_error}. If only some replicates or points fail, there is
  a warning of class \code{trophsim_warning}. A verdict of disagreement is no error. An interrupt stops the work.
}
\value{A \link{trophsim_result}.}
\examples{
logistic <- list(
  model = list(type = "equations", equations = "x' = x * (1 - x)"),
  noise = list(list(type = "environmental", sigma = 0.01)),
  time = list(end = 100), seed = 1
)
summary(run(logistic))
analyze(logistic, set = list(noise.sigma = 0.02))$covariance
}
