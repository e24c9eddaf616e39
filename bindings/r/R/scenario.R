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
# and a matrix a list of its rows.
as_text <- function(value) {
  if (is.null(value)) {
    return("null")
  }
  if (is.data.frame(value) || length(dim(value)) > 1) {
    value <- lapply(unname(asplit(unname(as.array(if (is.data.frame(value)) as.matrix(value) else value)), 1)), as_list)
  }
  items <- if (is.list(value)) vapply(value, as_text, "") else scalar_texts(value)
  if (!is.null(names(value))) {
    return(paste0("{", paste0(quoted(names(value)), ": ", items, collapse = ", ", recycle0 = TRUE), "}"))
  }
  if (!is.list(value) && length(value) == 1) items else paste0("[", paste(items, collapse = ", "), "]")
}

as_list <- function(row) {
  if (length(dim(row)) > 1) row else as.list(row)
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
