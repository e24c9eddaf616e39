# Turns a scenario and the options of a call into the fields of a request.

absolute <- function(path, what) {
  if (!is.character(path) || length(path) != 1 || is.na(path)) {
    refuse(what, " must be one path.")
  }
  path <- path.expand(path)
  if (grepl("^([/\\\\]|[A-Za-z]:)", path)) path else file.path(getwd(), path)
}

quoted <- function(text) {
  vapply(as_utf8(text), function(one) as.character(jsonlite::toJSON(one, auto_unbox = TRUE)), "", USE.NAMES = FALSE)
}

# The shortest of the usual forms that gives back the same number.
number_text <- function(numbers) {
  short <- sprintf("%.15g", as.double(numbers))
  ifelse(as.double(short) == numbers, short, sprintf("%.17g", as.double(numbers)))
}

# JSON is YAML too, and keeps a name such as "a: b" from being read as anything but text. What has names becomes a mapping,
# and a matrix or a data frame a list of its rows.
as_text <- function(value) {
  if (is.null(value)) {
    return("null")
  }
  if (length(dim(value)) > 1 || inherits(value, "AsIs")) {
    value <- rows_of(value)
  }
  items <- if (is.list(value)) vapply(value, as_text, "") else scalar_texts(value)
  if (!is.null(names(value))) {
    return(paste0("{", paste0(quoted(names(value)), ": ", items, collapse = ", ", recycle0 = TRUE), "}"))
  }
  if (!is.list(value) && length(value) == 1) items else paste0("[", paste(items, collapse = ", "), "]")
}

rows_of <- function(value) {
  if (is.data.frame(value)) {
    return(lapply(seq_len(nrow(value)), function(row) Filter(Negate(anyNA), as.list(value[row, , drop = FALSE]))))
  }
  if (length(dim(value)) < 2) {
    return(as.list(unclass(value)))
  }
  if (!is.null(unlist(dimnames(value)))) {
    refuse("A matrix goes by position, so its names would be ignored. Put it in the order of the scenario, and unname() it.")
  }
  lapply(asplit(value, 1), function(row) if (length(dim(row)) > 1) row else as.list(row))
}

scalar_texts <- function(values) {
  if (!is.atomic(values) || anyNA(values)) {
    refuse("A scenario cannot hold NA, or anything but numbers, texts and lists of them.")
  }
  if (is.logical(values)) tolower(values) else if (is.numeric(values)) number_text(values) else quoted(as.character(values))
}

scenario_fields <- function(scenario, set) {
  if (length(set) && (is.null(names(set)) || !all(nzchar(names(set))))) {
    refuse("`set` must name each key, as in list(dispersal.rate = 0.1).")
  }
  changes <- paste0(names(set), "=", vapply(set, as_text, ""), recycle0 = TRUE)
  names(changes) <- rep("set", length(changes))
  if (is.list(scenario)) {
    return(c(text = as_text(scenario), folder = getwd(), changes))
  }
  c(file = absolute(scenario, "A scenario that is not a list"), changes)
}

# An option that is NULL or FALSE is left out, and one with several values is repeated.
option_fields <- function(...) {
  options <- Filter(function(value) length(value) && !isFALSE(value), list(...))
  fields <- as.character(unlist(lapply(options, as.character)))
  names(fields) <- rep(names(options), lengths(options))
  fields
}
