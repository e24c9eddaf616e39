test_that("a run follows the logistic curve, in a tidy data frame", {
  result <- run(logistic, list(parameters.r = 2, parameters.K = list(`by-patch` = c(1, 5)), landscape.patches = 2))
  frame <- as.data.frame(result)
  expect_named(frame, c("replicate", "time", "patch", "species", "biomass"))
  expect_equal(frame$biomass, growth_curve(frame$time, 2, ifelse(frame$patch == "patch 2", 5, 1)), tolerance = 1e-6)
  expect_equal(summary(result)$maximum, growth_curve(4, 2, c(1, 5)), tolerance = 1e-6)
  expect_output(print(result), "time (5) x patch (2) x species (1): biomass", fixed = TRUE)
  expect_error(result$bio, "has no `bio`")
  picture <- tempfile(fileext = ".pdf")
  grDevices::pdf(picture, compress = FALSE, useKerning = FALSE)
  plot(result, log = "y")
  plot(analyze(logistic))
  grDevices::dev.off()
  expect_length(grep("(patch 2)|(hare)|(Real part)", readLines(picture, warn = FALSE), useBytes = TRUE), 3)
})

test_that("theory and its validation match the closed form", {
  expect_equal(analyze(logistic, weak_noise)$covariance["hare", "hare"], 5e-5)
  checked <- validate(logistic, weak_noise, tolerance = 0.2, check = "spectrum")
  expect_equal(checked$verdict, "agrees")
  expect_equal(checked$checks_verdict[["spectrum"]], "agrees")
})

test_that("matrices keep their orientation, names map, and numbers keep every bit", {
  model <- list(
    type = "lotka-volterra", species = c("a", "b"), growth = c(1, 1), interactions = rbind(c(-1, -0.5), c(0, -1))
  )
  expect_equal(analyze(list(model = model))$jacobian["a", "b"], -0.25)
  started <- run(list(model = model, start = c(b = 1 / 3, a = 0.1 + 0.2), time = list(end = 1)))
  expect_identical(started$biomass[1, 1, 1, ], c(a = 0.1 + 0.2, b = 1 / 3))
  framed <- run(list(model = model, start = data.frame(b = 1, a = 2), landscape = list(patches = I("p")), time = list(end = 1)))
  expect_identical(framed$biomass[1, 1, "p", ], c(a = 2, b = 1))
  rownames(model$interactions) <- c("b", "a")
  expect_error(analyze(list(model = model)), "its names would be ignored")
})

test_that("swept keys become axes, and a failed point is NaN", {
  file <- tempfile(fileext = ".h5")
  swept <- list(sweep = list(parameters.r = c(1, 3), landscape.patches = c(1, 0)))
  expect_warning(run(logistic, swept, out = file), "2 of 4 points failed", class = "trophsim_warning")
  expect_warning(frame <- as.data.frame(read_result(file)), "The first is: landscape.patches")
  expected <- ifelse(frame$landscape.patches == 0, NaN, growth_curve(frame$time, frame$parameters.r))
  expect_equal(frame$biomass, expected, tolerance = 1e-6)
})

test_that("a large array is read in parts, and its file lasts as long as it does", {
  biomass <- run(logistic, large)$biomass
  expect_s3_class(biomass, "trophsim_array")
  expect_equal(unname(biomass[, c(40001, 1), "patch 3", ]), growth_curve(c(4, 0), capacity = 3), tolerance = 1e-6)
  expect_equal(dim(biomass[, -1, , , drop = FALSE]), c(1, 40000, 3, 1))
  expect_equal(max(2 * biomass), 2 * growth_curve(4, capacity = 3), tolerance = 1e-6)
  expect_error(biomass[, , "patch 4", ], "out of bounds")
  expect_length(list.files(session()$folder, "h5$", recursive = TRUE), 1)
  rm(biomass)
  gc()
  expect_length(list.files(session()$folder, "h5$", recursive = TRUE), 0)
})

test_that("functions give a large array the answer of an ordinary one, or fail", {
  expect_warning(lazy <- run(logistic, c(large, list(sweep = list(start = c(0.1, -1)))))$biomass, "1 of 2 points failed")
  plain <- as.array(lazy)
  replaced <- function(x) {
    x[is.na(x)] <- 0
    x[1, , 2, , ] <- 5
    x
  }
  known <- list(
    anyNA, is.na, c, unique, as.vector, stats::sd, summary, replaced, function(x) x[[7]], function(x) dim(x[0, , , , ]),
    function(x) stats::median(x, na.rm = TRUE), function(x) stats::quantile(x, 0.3, na.rm = TRUE), function(x) ifelse(x > 1, x, 0)
  )
  for (f in known) {
    expect_identical(f(lazy), f(plain))
  }
  for (f in list(rowMeans, function(x) 0.1 %in% x, function(x) for (v in x) stopifnot(is.numeric(v)), rev, stats::var)) {
    answer <- try(f(lazy), silent = TRUE)
    expect_true(inherits(answer, "try-error") || identical(answer, f(plain)))
  }
})

test_that("a stale file is never read", {
  file <- tempfile(fileext = ".h5")
  first <- run(logistic, large, out = file)
  expect_error(run(logistic, out = file), "exists", class = "trophsim_input_error")
  run(logistic, out = file, force = TRUE)
  expect_error(first$biomass[1, 1, 1, 1], "has been replaced")
})

test_that("names and paths stay text", {
  species <- c("lynx: \"$(x)\", [50%09] #1", "li\u00e8vre \U0001F407\\n")
  folder <- file.path(tempfile(), "a b;\t%0A $HOME *")
  dir.create(folder, recursive = TRUE)
  before <- setwd(folder)
  on.exit(setwd(before))
  writeLines(c("2", "3"), "r.csv")
  model <- list(type = "lotka-volterra", species = species, growth = list(file = "r.csv"), interactions = -diag(2))
  expect_equal(unname(analyze(list(model = model), out = "--force.h5")$equilibrium[1, species]), c(2, 3))
  expect_true(file.exists("--force.h5"))
})

test_that("errors and warnings are R's own", {
  expect_error(run(logistic, list(time.ned = 1)), "time.ned", class = "trophsim_input_error")
  expect_error(run(logistic, list(start = NA)), "cannot hold NA")
  exploding <- list(start = 1, parameters = NULL, model.equations = "hare' = hare^2")
  expect_error(run(logistic, exploding), "hare", class = "trophsim_simulation_error")
  expect_warning(run(logistic, list(parameters.unused = 1)), "unused is never used")
})
