\name{trophsim_result}
\alias{trophsim_result}
\alias{as.data.frame.trophsim_result}
\alias{summary.trophsim_result}
\alias{plot.trophsim_result}
\title{The Result of a Run, an Analysis or a Validation}
\description{
  A result is a list of arrays with names on their axes, such as \code{biomass} or \code{covariance}. It also holds the labels
  of each axis, such as \code{time}, and texts, such as \code{verdict}. Printing it lists the arrays. In a sweep, each swept key is a
  further axis, which comes first.

  An array of over 100,000 numbers stays in its file until it is indexed with \code{[}, or read whole with \code{as.array}.
  Arithmetic and common functions read it whole by themselves; give any other function \code{as.array} of it. A temporary file ends with the session, so give a result a file with \code{out} before you save it or return it from another process.
}
\usage{
\method{as.data.frame}{trophsim_result}(x, row.names = NULL, optional = FALSE, ..., variable = NULL)
\method{summary}{trophsim_result}(object, ...)
\method{plot}{trophsim_result}(x, ...)
}
\arguments{
  \item{x, object}{A result.}
  \item{variable}{The name of the array to lay out. By default it is a run's \code{biomass}, and for theory the summary.}
  \item{row.names, optional}{Not used.}
  \item{...}{For \code{plot}, graphical parameters such as \code{log = "y"}.}
}
\value{
  \code{as.data.frame} gives a row for each number; for a run the columns are replicate, time, patch, species and biomass.
  \code{summary} gives a data frame with a row for each population. \code{plot} draws a run's first replicates and patches, or the
  eigenvalues of the theory.
}
