mixed_sites <- function(seed, size = 600) {
  withr::local_seed(seed)
  n <- sample(9:14, size, TRUE)
  derived <- ifelse(runif(size) < 0.75, n, ceiling(runif(size)^2 * (n - 1)))
  data.frame(chrom = "1", pos = seq_len(size) * 50, derived, n)
}

saved <- function(background, extension = ".tsv") {
  write_background(background, tempfile(fileext = extension))
}

file_of <- function(lines) {
  file <- tempfile()
  writeLines(lines, file)
  file
}

test_that("a background comes back exactly", {
  for (seed in 1:20) {
    sites <- mixed_sites(seed)
    if (seed %% 2) sites <- transform(sites, minor = pmin(derived, n - derived), derived = NULL)
    background <- switch(seed %% 3 + 1,
      estimate_background(sites),
      estimate_background(sites, divergence = exp(seed / 7)),
      estimate_background(sites, 4e4, Ne = 1e4 + 1 / seed, mu = 1e-7 / 3)
    )
    file <- saved(background, c(".tsv", ".csv", ".gz", "")[seed %% 4 + 1])
    expect_equal(read_background(file), background, tolerance = 0)
  }
  background <- estimate_background(subset(mixed_sites(1), derived < n))
  expect_equal(read_background(saved(background)), background, tolerance = 0)
})

test_that("scores are identical, also for classes that the background never saw", {
  background <- estimate_background(mixed_sites(1))
  sites <- rbind(mixed_sites(2), data.frame(chrom = "1", pos = 1e5, derived = 7, n = 16))
  for (statistic in c("T1", "T2", "T2w", "HKA")) {
    score <- function(from) quiet_scan(sites, statistic, background = from)$score
    expect_identical(score(read_background(saved(background))), score(background))
  }
})

test_that("backgrounds from BalLeRMix's files come back exactly", {
  spect <- c("1 4 0.15", "2 4 0.08", "3 4 0.05", "4 4 0.7201")
  for (lines in list(spect, c("10 0.31 0.1", "8 0.42 0.1701"))) {
    background <- read_background(file_of(lines))
    background$file <- saved(background)
    expect_equal(read_background(background$file), background, tolerance = 0)
  }
})

# Never regenerate or edit this fixture: it stands for the files that users have stored. A new
# version of the format gets a fixture of its own.
test_that("a stored file of version 1 opens", {
  background <- read_background(test_path("fixtures", "background-version-1.tsv"))
  expect_identical(background$divergence, 13.25)
  expect_equal(background$proportions$sites, c(100, 400))
  expect_equal(background$proportions$substitutions, c(0.8, 0.75))
  expect_equal(background$spectrum$sites, c(14, 6, 55, 27, 18))
  expect_equal(
    background[c("folded", "method", "sequence_length", "Ne", "mu")],
    list(folded = FALSE, method = "length", sequence_length = 32000, Ne = 1e4, mu = 2.5e-8)
  )
})

test_that("a file that is cut, edited or too new is refused", {
  file <- test_path("fixtures", "background-version-1.tsv")
  lines <- readLines(file)
  text <- paste(lines, collapse = "\n")
  for (size in seq(1, nchar(text) - 1, by = 6)) {
    expect_error(read_background(file_of(substr(text, 1, size))), class = "balletr_error")
  }
  edited <- function(from, to) read_background(file_of(sub(from, to, lines)))
  expect_error(read_background(file_of(lines[-10])), "truncated")
  expect_error(edited("(background.*)1", "\\12"), "version 2")
  expect_error(read_background(file_of(c("balletr_background 3", "a 1", "b 2"))), "version 3")
  expect_error(edited("sites\t4\t4", "sites\t4\t5"), "ine 15")
  expect_error(edited("\t55", "\t-55"), "above 0")
  expect_error(edited("^Ne", "Nx"), "unknown field")
  expect_error(read_background(file, folded = TRUE), "derived counts")
  expect_identical(read_background(file, divergence = 20)$divergence, 20)
  expect_error(write_background(list(), tempfile()), "must come from")
})

test_that("an output cannot be an input under any name", {
  input <- file_of("a")
  expect_error(check_outputs(file.path(dirname(input), ".", basename(input)), input), "also the")
  expect_error(check_outputs(file.path(tempfile(), "out"), input), "does not exist")
  expect_error(check_outputs(rep(tempfile(), 2)), "two outputs")
  expect_silent(check_outputs(tempfile(), list(input, NULL)))
  skip_on_os("windows")
  link <- tempfile()
  file.symlink(input, link)
  expect_error(check_outputs(link, input), "also the")
  expect_error(check_outputs(input, link), "also the")
})
