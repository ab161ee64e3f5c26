reference <- function(...) shared_file("reference", ...)

ballet <- function(...) balletr:::run_ballet(c(..., tempfile()))

scores <- function(statistic, helpers, sites) {
  arguments <- if (statistic == "T1") c(helpers[1:2], sites) else c(helpers, sites, "none")
  utils::read.delim(ballet(paste0("-", statistic), 100, arguments), header = FALSE)
}

helpers <- reference("ballet", c("div.txt", "polysub.txt", "spect.txt"))
simulated <- reference("ballet", c("snps.txt", "rec.txt"))

# T2 at one site, summed directly from the branch lengths that `lengths_at(x, rho)` gives.
direct_t2 <- function(sites, pos, lengths_at) {
  centre <- match(pos, sites$pos)
  rows <- centre + -100:100
  k <- sites$derived[rows]
  shares <- scan(helpers[2], quiet = TRUE)[56:57]
  background <- c(shares[1] * scan(helpers[3], quiet = TRUE)[-(1:2)], shares[2])
  max(vapply(1:10 / 20, function(x) {
    branches <- lengths_at(x, abs(sites$rho[rows] - sites$rho[centre]))
    branches <- cbind(branches, 2 * 13.463531 - branches %*% (1:17 / 18))
    2 * sum(log(branches[cbind(seq_along(k), k)] / rowSums(branches) / background[k]))
  }, 0))
}

exact_lengths <- function(x, rho) matrix(model_spectrum(18, x, rho)$length, ncol = 17, byrow = TRUE)

test_that("T1 matches BALLET on every row", {
  ours <- scores("T1", helpers, simulated)
  theirs <- utils::read.delim(reference("ballet", "T1.txt"), header = FALSE)
  expect_identical(ours$V1, theirs$V1)
  expect_lt(max(abs(ours$V2 - theirs$V2)), 0.01)
})

test_that("T2 matches BALLET, except where its straight lines between values of rho show", {
  ours <- scores("T2", helpers, simulated)
  theirs <- utils::read.delim(reference("ballet", "T2.txt"), header = FALSE)
  expect_identical(ours$V1, theirs$V1)
  apart <- which(abs(ours$V2 - theirs$V2) >= 0.01)
  expect_lte(length(apart), 14)

  sites <- read_sites(simulated[1], rec_file = simulated[2])
  grid <- balletr:::ballet_rho_grid
  tables <- lapply(1:10 / 20, exact_lengths, grid)
  straight <- function(x, rho) {
    apply(tables[[round(20 * x)]], 2, function(lengths) stats::approx(grid, lengths, rho)$y)
  }
  for (row in apart) {
    expect_lt(abs(direct_t2(sites, ours$V1[row], exact_lengths) - ours$V2[row]), 0.001)
    expect_lt(abs(direct_t2(sites, ours$V1[row], straight) - theirs$V2[row]), 0.001)
  }
})

test_that("chromosome 22 gives BALLET's C and scores", {
  sites <- reference("chr22", c("snps.txt.gz", "rec.txt.gz"))
  made <- c(
    ballet("-inter_coal_time", sites[1], 29486014, 0.001), ballet("-poly_sub", sites[1]),
    ballet("-spect", sites[1])
  )
  expect_identical(readLines(made[1]), readLines(reference("chr22", "div.txt")))
  theirs <- utils::read.delim(reference("chr22", "ballet_scores.tsv"))
  for (statistic in c("T1", "T2")) {
    ours <- scores(statistic, made, sites)
    expect_equal(nrow(ours), 396797 - 200)
    # Here too a few of BALLET's rows are more than 0.01 away.
    apart <- abs(ours$V2[match(theirs$pos, ours$V1)] - theirs[[statistic]])
    expect_gt(mean(apart < 0.01), 0.99)
    expect_lt(max(apart), 0.02)
  }
})
