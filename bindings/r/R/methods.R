# Ways to look at a result. Their help is in man/trophsim_result.Rd.

# A plot has at most so many patches and replicates, and a line at most so many points.
plotted_patches <- 4
plotted_replicates <- 5
plotted_samples <- 5000

# A list would give NULL for a name that it lacks, or another item whose name begins the same.
`$.trophsim_result` <- function(x, name) {
  if (!name %in% names(x)) {
    unrecorded <- name == "biomass" && !is.null(x[["samples"]])
    why <- if (unrecorded) "With `record: summary`, no samples are stored." else x[["obstacle"]]
    refuse(paste(c(paste0("This result has no `", name, "`; names() lists what it has."), unique(why)), collapse = " "))
  }
  x[[name]]
}

print.trophsim_result <- function(x, ...) {
  cat("A result of trophsim ", x[["command"]], ".\n", sep = "")
  for (name in setdiff(intersect(c("obstacle", "explanation"), names(x)), attr(x, "variables"))) {
    cat(strwrap(x[[name]]), sep = "\n")
  }
  variables <- unclass(x)[attr(x, "variables")]
  shapes <- vapply(variables, function(v) if (is.null(dim(v))) "one number" else axes_in_words(v), "")
  for (shape in unique(shapes)) {
    cat(strwrap(paste0(shape, ": ", toString(names(variables)[shapes == shape])), indent = 2, exdent = 4), sep = "\n")
  }
  invisible(x)
}

# A row for each place in an array, with its last axis varying fastest.
places_frame <- function(x, values) {
  axes <- names(dimnames(values))
  columns <- lapply(seq_along(axes), function(k) {
    labels <- if (is.null(dimnames(values)[[k]])) seq_len(dim(values)[k]) else x[[axes[k]]]
    if (is.character(labels)) factor(labels, unique(labels)) else labels
  })
  names(columns) <- sub("^recorded_", "", axes)
  rev(expand.grid(rev(columns), KEEP.OUT.ATTRS = FALSE))
}

flattened <- function(values) {
  as.vector(aperm(loaded(values)))
}

as.data.frame.trophsim_result <- function(x, row.names = NULL, optional = FALSE, ..., # nolint: object_name_linter. R names it so.
                                          variable = NULL) {
  if (is.null(variable)) {
    if (x[["command"]] != "run") {
      return(summary(x))
    }
    variable <- "biomass"
  }
  values <- do.call(`$`, list(x, variable))
  if (is.null(dim(values))) {
    return(as.data.frame(unclass(x)[variable]))
  }
  frame <- places_frame(x, values)
  frame[[variable]] <- flattened(values)
  frame
}

summary.trophsim_result <- function(object, ...) {
  wanted <- c(
    "equilibrium", "mean", "variance", "cv_population", "minimum", "maximum", "synchrony", "autocorrelation", "observed_mean"
  )
  columns <- unclass(object)[intersect(wanted, attr(object, "variables"))]
  if (!length(columns)) {
    refuse("This result has no numbers for its populations.")
  }
  cbind(places_frame(object, columns[[1]]), lapply(columns, flattened))
}

plot.trophsim_result <- function(x, ...) {
  if ("failure" %in% attr(x, "variables")) {
    refuse("A sweep has no one plot. Use summary() or as.data.frame() for its numbers, or `trophsim report` on its file.")
  }
  if (x[["command"]] == "run") plot_series(x, ...) else plot_eigenvalues(x, ...)
  invisible(x)
}

plot_eigenvalues <- function(x, xlab = "Real part", ylab = "Imaginary part", ...) {
  modes <- x$eigenvalues
  graphics::plot(modes, xlim = range(0, modes[, 1]), xlab = xlab, ylab = ylab, pch = 19, ...)
  graphics::abline(v = 0, lty = 2)
}

# The panels share their axes, so that patches can be compared.
plot_series <- function(x, log = "", xlab = "Time", ylab = if (is.null(x[["events"]])) "Biomass" else "Individuals", ...) {
  size <- dim(x$biomass)
  samples <- seq(1, size[2], by = ceiling(size[2] / plotted_samples))
  shown <- x$biomass[seq_len(min(size[1], plotted_replicates)), samples, seq_len(min(size[3], plotted_patches)), , drop = FALSE]
  if (any(dim(shown) < size)) {
    message(sprintf(
      "The plot shows %d of %d replicates, %d of %d samples and %d of %d patches.",
      dim(shown)[1], size[1], dim(shown)[2], size[2], dim(shown)[3], size[3]
    ))
  }
  shown[grepl("y", log) & shown <= 0] <- NA
  colours <- grDevices::hcl.colors(max(2, size[4]), "Dark 3")[seq_len(size[4])]
  before <- graphics::par(mfrow = grDevices::n2mfrow(dim(shown)[3]), mar = c(4, 4, 2, 1))
  on.exit(graphics::par(before))
  for (patch in seq_len(dim(shown)[3])) {
    lines <- matrix(aperm(shown[, , patch, , drop = FALSE], c(2, 4, 1, 3)), length(samples))
    settings <- list(type = "l", lty = 1, col = colours, ylim = range(shown, na.rm = TRUE), main = dimnames(shown)[[3]][patch])
    settings <- utils::modifyList(settings, list(log = log, xlab = xlab, ylab = ylab, ...))
    do.call(graphics::matplot, c(list(x$time[samples], lines), settings))
    if (patch == 1) {
      graphics::legend("topright", dimnames(shown)[[4]], col = settings$col, lty = 1, bg = "white", cex = 0.8)
    }
  }
}
