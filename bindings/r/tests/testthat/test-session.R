endless <- c(weak_noise, list(time = list(end = 1e11, step = 0.1, `record-every` = 1e9)))

# Starts another R, which prints its program's number and folder, begins endless work, and runs again if that is interrupted.
busy_session <- function(scenario, changes) {
  script <- tempfile(fileext = ".R")
  writeLines(c(
    "scenario <-", deparse(scenario), "changes <-", deparse(changes),
    "own <- (function() { trophsim::run(scenario); trophsim:::session() })()",
    "message(own$child$get_pid(), ' ', own$folder)",
    "tryCatch(trophsim::run(scenario, changes), interrupt = function(e) message('times ', length(trophsim::run(scenario)$time)))"
  ), script)
  processx::process$new(file.path(R.home("bin"), "Rscript"), script, stderr = "|", env = c("current", R_TESTS = ""))
}

said_until <- function(other, text) {
  said <- character()
  while (!any(grepl(text, said, fixed = TRUE)) && other$is_incomplete_error()) {
    other$poll_io(1000)
    said <- c(said, other$read_error_lines())
  }
  said
}

has_ended <- function(pid) {
  for (attempt in 1:300) {
    state <- tryCatch(readLines(file.path("/proc", pid, "stat")), condition = function(e) ") Z")
    if (grepl(") Z", state, fixed = TRUE)) {
      return(TRUE)
    }
    Sys.sleep(0.1)
  }
  FALSE
}

test_that("long work shows progress, and an interrupt stops it and leaves R usable", {
  other <- busy_session(logistic, endless)
  said <- said_until(other, "% done")
  expect_match(said, "% done", all = FALSE)
  other$interrupt()
  afterwards <- said_until(other, "times")
  expect_match(afterwards, "times 5", all = FALSE)
  expect_true(has_ended(sub(" .*", "", said[1])))
})

test_that("the program and its files go when R is killed", {
  other <- busy_session(logistic, endless)
  first <- said_until(other, "Method:")[1]
  folder <- sub("^[0-9]+ ", "", first)
  expect_true(dir.exists(folder))
  other$kill()
  expect_true(has_ended(sub(" .*", "", first)))
  expect_false(dir.exists(folder))
})

test_that("forks each get their own answers", {
  first <- function(start) run(logistic, list(start = start))$biomass[1]
  expect_equal(first(1), 1)
  expect_equal(unlist(parallel::mclapply(2:4, first, mc.cores = 2)), 2:4)
  expect_equal(first(5), 5)
})

test_that("a thousand calls do not grow R's memory or leave files", {
  for (call in 1:1050) {
    if (call == 50) {
      before <- sum(gc()[, 2])
    }
    run(logistic)
  }
  gc()
  expect_lt(sum(gc()[, 2]), before + 1)
  expect_equal(list.files(session()$folder), "messages")
})
