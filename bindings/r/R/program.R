# The trophsim program, kept alive as a child process and spoken to over its standard input and output.

protocol <- "1"
endings <- c("done", "input error", "error")

# A session for each process, since a fork cannot share its parent's pipe. The parent's stays listed in the fork,
# where collecting it would kill the parent's program.
sessions <- new.env()

session <- function() {
  id <- as.character(Sys.getpid())
  if (is.null(sessions[[id]])) {
    sessions[[id]] <- list2env(list(folder = tempfile("trophsim-session-", tempdir(check = TRUE))))
  }
  dir.create(sessions[[id]]$folder, showWarnings = FALSE, recursive = TRUE, mode = "0700")
  sessions[[id]]
}

fail <- function(text, class = NULL) {
  stop(errorCondition(text, class = c(class, "trophsim_error")))
}

refuse <- function(...) {
  fail(paste0(...), "trophsim_input_error")
}

# The command that starts the program that TROPHSIM names, or else the one that the package carries.
launcher <- function() {
  named <- Sys.getenv("TROPHSIM")
  if (nzchar(named)) {
    if (!nzchar(Sys.which(named)) && !file.exists(named)) {
      fail(paste0("TROPHSIM names ", named, ", and there is no such program."))
    }
    return(path.expand(named))
  }
  carried <- system.file("program", "bin", package = "trophsim")
  if (!nzchar(carried)) {
    fail("This package does not carry the trophsim program. Set TROPHSIM to the path of its launcher.")
  }
  if (.Platform$OS.type == "windows") file.path(carried, "trophsim.cmd") else c("/bin/sh", file.path(carried, "trophsim"))
}

start_program <- function(own) {
  command <- c(launcher(), "serve", own$folder)
  own$child <- processx::process$new(
    command[1], command[-1],
    stdin = "|", stdout = "|", stderr = file.path(own$folder, "messages"), encoding = "UTF-8"
  )
  if (!identical(next_replies(own)[[1]]$text, protocol)) {
    fail("The program is of another version than this package. Check what TROPHSIM names.")
  }
}

# The program is killed before its input is closed, or it would remove the folder, where earlier results lie.
stop_program <- function(own) {
  if (!is.null(own$child)) {
    own$child$kill()
  }
  own$child <- NULL
}

# Waits for at least one reply. Java's own options can make it print other lines.
next_replies <- function(own) {
  output <- own$child$get_output_connection()
  repeat {
    lines <- processx::conn_read_lines(output)
    lines <- lines[startsWith(lines, "{\"kind\"") & endsWith(lines, "}")]
    if (length(lines)) {
      return(jsonlite::parse_json(paste0("[", paste(lines, collapse = ","), "]")))
    }
    if (!processx::conn_is_incomplete(output)) {
      own$child$wait(5000)
      log <- file.path(own$folder, "messages")
      said <- if (file.exists(log)) utils::tail(readLines(log, warn = FALSE), 20)
      fail(paste(c(paste0("The trophsim program ended with status ", own$child$get_exit_status(), "."), said), collapse = "\n"))
    }
    processx::poll(list(output), 1000)
  }
}

# Text is sent as UTF-8. In the locale C, R knows no encoding, and the bytes are the best guess.
as_utf8 <- function(text) {
  if (Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")) {
    Encoding(text)[Encoding(text) == "unknown" & validUTF8(text)] <- "UTF-8"
  }
  enc2utf8(text)
}

send <- function(own, action, fields) {
  words <- as_utf8(c(action, rbind(names(fields), unname(fields))))
  for (special in c("%", "\t", "\n", "\r")) {
    words <- gsub(special, sprintf("%%%02X", utf8ToInt(special)), words, fixed = TRUE)
  }
  left <- charToRaw(paste0(paste(words, collapse = "\t"), "\n"))
  while (length(left)) {
    left <- own$child$write_input(left)
  }
}

# Hands the replies to a listener up to the last, which it returns with the warnings.
receive <- function(own, listen) {
  cautions <- character()
  displayed <- FALSE
  repeat {
    for (reply in next_replies(own)) {
      if (reply$kind %in% endings) {
        return(c(reply, list(cautions = unique(cautions))))
      } else if (reply$kind == "warning") {
        cautions <- c(cautions, reply$text)
      } else if (reply$kind == "display") {
        # In long work a warning may be a reason to stop, so it cannot wait for the end.
        message(if (!displayed) sprintf("Warning: %s\n", cautions), reply$text, appendLF = FALSE)
        displayed <- TRUE
      } else {
        listen(reply)
      }
    }
  }
}

# Makes a request with some named texts. Whatever breaks in, such as an interrupt, stops the work.
call_program <- function(action, fields, listen) {
  force(fields)
  own <- session()
  last <- NULL
  on.exit(if (is.null(last)) stop_program(own))
  if (is.null(own$child) || !own$child$is_alive()) {
    start_program(own)
  }
  send(own, action, fields)
  last <- receive(own, listen)
  for (caution in last$cautions) {
    warning(warningCondition(caution, class = "trophsim_warning"))
  }
  if (last$kind != "done") {
    fail(last$text, if (last$kind == "input error") "trophsim_input_error" else "trophsim_simulation_error")
  }
}
