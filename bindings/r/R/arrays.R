# Builds a result from the program's replies. A large array stays in its file, and is read when it is indexed.

numbers_of <- function(reply) {
  bytes <- jsonlite::base64_dec(reply[["numbers"]])
  readBin(bytes, "double", length(bytes) / 8, endian = "little")
}

values_of <- function(reply) {
  if (!is.null(reply[["numbers"]])) numbers_of(reply) else unlist(reply[["texts"]])
}

# The program sends arrays with the last axis varying fastest, and R keeps them the other way round.
shaped <- function(values, shape, labels) {
  if (!length(shape)) {
    return(values)
  }
  dim(values) <- rev(shape)
  values <- aperm(values)
  dimnames(values) <- labels
  values
}

result_of <- function(action, fields, source) {
  found <- list(coordinate = list(), variable = list(), attribute = list())
  labels <- list()
  call_program(action, fields, function(reply) {
    if (reply$kind == "stamp") {
      source$stamp <- reply$text
    } else {
      value <- switch(reply$kind,
        attribute = reply$text,
        coordinate = values_of(reply),
        variable = variable_of(reply, labels, source)
      )
      if (reply$kind == "coordinate") {
        labels[[reply$name]] <<- as.character(value)
      }
      found[[reply$kind]][[reply$name]] <<- value
    }
  })
  items <- c(found$variable, found$coordinate, found$attribute)
  structure(items[!duplicated(names(items))], class = "trophsim_result", variables = names(found$variable))
}

variable_of <- function(reply, labels, source) {
  shape <- unlist(reply$shape)
  axes <- as.character(reply$dimensions)
  own <- lapply(axes, function(axis) labels[[axis]])
  names(own) <- axes
  values <- values_of(reply)
  if (!is.null(values)) {
    return(shaped(values, shape, own))
  }
  # A function that does not know this class fails on an environment, where on a list it would give a wrong answer.
  parts <- list2env(list(source = source, name = reply$name, shape = shape, labels = own), parent = emptyenv())
  structure(parts, class = "trophsim_array")
}

dim.trophsim_array <- function(x) {
  x$shape
}

dimnames.trophsim_array <- function(x) {
  x$labels
}

length.trophsim_array <- function(x) {
  prod(x$shape)
}

# The places along one axis that an index chooses, by R's usual rules.
places_of <- function(index, size, labels) {
  places <- if (is.character(index)) match(index, labels) else seq_len(size)[index]
  if (anyNA(places)) {
    refuse("An index is out of bounds, or names something that the axis does not have.")
  }
  places
}

read_part <- function(x, places) {
  whole <- mapply(identical, places, lapply(x$shape, seq_len))
  listed <- rep("", length(places))
  listed[!whole] <- vapply(places[!whole], function(chosen) paste(chosen - 1L, collapse = ","), "")
  names(listed) <- rep("places", length(listed))
  values <- numeric(prod(lengths(places)))
  filled <- 0
  if (length(values)) {
    call_program("read", c(path = x$source$path, stamp = x$source$stamp, name = x$name, listed), function(reply) {
      part <- numbers_of(reply)
      values[filled + seq_along(part)] <<- part
      filled <<- filled + length(part)
    })
  }
  shaped(values, lengths(places), Map(`[`, x$labels, places))
}

`[.trophsim_array` <- function(x, ..., drop = TRUE) {
  if (...length() != length(dim(x))) {
    return(as.array(x)[..., drop = drop])
  }
  places <- lapply(x$shape, seq_len)
  written <- as.list(substitute(list(...)))[-1]
  for (k in which(vapply(written, function(index) !is.name(index) || nzchar(index), TRUE))) {
    places[[k]] <- places_of(...elt(k), x$shape[k], x$labels[[k]])
  }
  part <- read_part(x, places)
  if (drop) base::drop(part) else part
}

as.array.trophsim_array <- function(x, ...) {
  read_part(x, lapply(x$shape, seq_len))
}

print.trophsim_array <- function(x, ...) {
  cat("An array that is read when it is indexed, or by as.array: ", axes_in_words(x), "\n", sep = "")
  invisible(x)
}

axes_in_words <- function(x) {
  paste0(names(dimnames(x)), " (", dim(x), ")", collapse = " x ")
}

# Arithmetic reads the whole array, so that a script works alike on a small result and a large one.
loaded <- function(x) {
  if (inherits(x, "trophsim_array")) as.array(x) else x
}

# These functions read it whole too. Each method takes its generic's arguments by the dots.
reading_whole <- c(
  "[[", "[[<-", "anyNA", "aperm", "as.character", "as.double", "as.integer", "as.list", "as.logical", "as.matrix",
  "as.vector", "c", "cbind", "is.finite", "is.infinite", "is.na", "is.nan", "is.numeric", "mean", "median", "quantile",
  "rbind", "rep", "sort", "summary", "unique", "unlist", "xtfrm"
)

whole_method <- function(generic) {
  force(generic)
  function(...) do.call(getExportedValue(home_of(generic), generic), lapply(list(...), loaded))
}

home_of <- function(generic) {
  if (generic %in% c("median", "quantile")) "stats" else "base"
}

.onLoad <- function(libname, pkgname) { # nolint: object_name_linter. R calls it by this name.
  for (generic in reading_whole) {
    registerS3method(generic, "trophsim_array", whole_method(generic), asNamespace(home_of(generic)))
  }
}

`[<-.trophsim_array` <- function(x, ..., value) {
  x <- as.array(x)
  x[...] <- loaded(value)
  x
}

utils::globalVariables(".Generic")

Ops.trophsim_array <- function(e1, e2) {
  if (missing(e2)) get(.Generic)(loaded(e1)) else get(.Generic)(loaded(e1), loaded(e2))
}

Math.trophsim_array <- function(x, ...) {
  get(.Generic)(as.array(x), ...)
}

Summary.trophsim_array <- function(..., na.rm = FALSE) { # nolint: object_name_linter. R gives the argument this name.
  do.call(.Generic, c(lapply(list(...), loaded), na.rm = na.rm))
}
