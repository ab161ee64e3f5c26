# The tests that run a peer need BETASCAN and BALSELR_LIB, as inst/benchmarks/rivals.R does.
chr22 <- function() read_sites(shared_file("reference", "chr22", "snps.txt.gz"), chrom = "22")

expect_betascan <- function(scan, file) {
  peer <- data.table::fread(file)
  scored <- !is.na(scan$score)
  testthat::expect_equal(scan$pos[scored], peer$Position)
  testthat::expect_lt(max(abs(scan$score[scored] - peer[[2]])), 1e-5)
}

test_that("the Betas match BetaScan's reference files", {
  file <- function(name) shared_file("reference", "peers", name)
  sites <- suppressMessages(read_sites(file("betascan_input.txt")))
  scan <- function(...) scan_balancing(sites, ..., window_bp = 1000)
  expect_betascan(scan("Beta1"), file("beta1.txt"))
  expect_betascan(scan("Beta1", folded = TRUE), file("beta1_folded.txt"))
  expect_betascan(scan("Beta2", divergence_time = 12.5), file("beta2.txt"))
})

run_betascan <- function(sites, ...) {
  files <- c(tempfile(), tempfile())
  columns <- list(as.integer(sites$pos), sites$derived, sites$n)
  data.table::fwrite(columns, files[1], sep = "\t", col.names = FALSE)
  arguments <- c(Sys.getenv("BETASCAN"), "-i", files[1], "-o", files[2], ...)
  stopifnot(system2(Sys.getenv("PYTHON", "python3"), shQuote(arguments)) == 0)
  files[2]
}

test_that("the Betas match BetaScan on real sites", {
  skip_if(!nzchar(Sys.getenv("BETASCAN")))
  sites <- as.data.frame(chr22())[1:20000, ]
  expect_betascan(
    scan_balancing(sites, "Beta2", window_bp = 1000, divergence_time = 12.5),
    run_betascan(sites, "-B2", "-DivTime", 12.5)
  )
  expect_betascan(
    scan_balancing(sites, "Beta1", window_bp = 2000, p = 20),
    run_betascan(sites[sites$derived < sites$n, ], "-w", 2000, "-p", 20)
  )
})

test_that("with missing data, BetaScan differs by not scaling counts to the core's sample size", {
  skip_if(!nzchar(Sys.getenv("BETASCAN")))
  withr::local_seed(1)
  sites <- as.data.frame(chr22())[1:20000, ]
  n <- sample(12:18, nrow(sites), TRUE)
  sites$derived <- as.integer(stats::rhyper(nrow(sites), sites$derived, sites$n - sites$derived, n))
  sites$n <- n
  sites <- sites[sites$derived > 0 & sites$derived < n, ]
  scan <- function(...) scan_balancing(sites, "Beta1", window_bp = 1000, ...)
  expect_betascan(scan(folded = TRUE), run_betascan(sites, "-fold"))

  f <- sites$derived / sites$n
  unscaled <- scan()
  unscaled$score <- unscaled$score + vapply(seq_along(f), function(core) {
    n <- sites$n[core]
    minor <- min(f[core], 1 - f[core])
    d <- function(f) (1 - abs(pmin(f, 1 - f) - minor) / max(minor, 0.5 - minor))^2
    near <- abs(sites$pos - sites$pos[core]) <= 500
    sum((d(f) * (sites$derived - n * f))[near]) / sum(d(1:(n - 1) / n))
  }, 0)
  expect_betascan(unscaled, run_betascan(sites))
})

test_that("NCD matches balselr on chromosome 22", {
  skip_if(!nzchar(Sys.getenv("BALSELR_LIB")))
  withr::local_libpaths(Sys.getenv("BALSELR_LIB"), "suffix")
  sites <- chr22()[1:50000, ]
  input <- data.table::data.table(
    CHR = 22L, POS = as.integer(sites$pos), REF = "A", ALT = "C", tx_1 = sites$derived,
    tn_1 = sites$n, tx_2 = 0L, tn_2 = 2L
  )
  for (name in c("ncd1", "ncd2")) {
    peer <- getExportedValue("balselr", name)(data.table::copy(input), tf = 0.4, ncores = 1)
    centres <- as.numeric(data.table::tstrsplit(peer$Win.ID, "_")[[2]]) + 1500
    scan <- scan_balancing(
      sites, name,
      window_bp = 3000, positions = centres, target = 0.4, min_sites = 2
    )
    expect_equal(scan$score, peer[[name]], tolerance = 1e-12)
    expect_equal(scan$ncd_sites, peer$IS)
  }
})
