reference <- function(...) fixture("ballet", c(...))

# Runs a command and returns the path of its output.
ballet <- function(...) run_ballet(c(..., tempfile("it's a {file} ")))

t2_arguments <- function(div = reference("div.txt"), poly_sub = reference("polysub.txt"),
                         spect = reference("spect.txt"), window = 100) {
  c("-T2", window, div, poly_sub, spect, reference("snps.txt.gz", "rec.txt.gz"), "absent/")
}

scores_of <- function(file) utils::read.delim(file, header = FALSE, col.names = c("pos", "score"))

test_that("helper files are BALLET's, byte for byte", {
  snps <- reference("snps.txt.gz")
  expect_same <- function(file, name) expect_identical(readLines(file), readLines(reference(name)))
  expect_same(ballet("-inter_coal_time", snps, "500000", "0.001"), "div.txt")
  expect_same(ballet("-poly_sub", snps), "polysub.txt")
  expect_same(ballet("-spect", snps), "spect.txt")
})

test_that("a combined file may restart its positions and mix sample sizes", {
  file <- text_file(c("position x n", "1 0 3", "2 1 3", "3 2 3", "1 0 5", "2 0 3", "3 2 3"))
  expect_identical(
    readLines(ballet("-poly_sub", file))[4:6],
    c("3\t0.600000\t0.400000", "4\t0.000000\t0.000000", "5\t0.000000\t1.000000")
  )
  expect_identical(
    readLines(ballet("-spect", file)),
    c("3 5", "0.666667 0.333333 ", strrep("0.000000 ", 3:4))
  )
  # Three polymorphisms, each with (1 - 1/3) * 2/3, and three substitutions.
  expect_identical(readLines(ballet("-inter_coal_time", file, 1000, 0.001)), "4.333333")
})

test_that("scores have BALLET's rows, and match it and the direct sums", {
  exact <- utils::read.delim(reference("exact.tsv"))
  arguments <- list(T1 = c("-T1", t2_arguments()[-c(1, 5, 8)]), T2 = t2_arguments())
  for (statistic in names(arguments)) {
    file <- expect_silent(ballet(arguments[[statistic]]))
    expect_match(readLines(file), "^[0-9]+[.]0{6}\t-?[0-9]+[.][0-9]{6}$")
    ours <- scores_of(file)
    expect_equal(ours$pos, ballet_sites()$pos[101:7889])
    theirs <- scores_of(reference(paste0(statistic, "-every-20th.txt")))
    # BALLET's interpolation in rho puts a few of its rows more than 0.01 from the direct sum.
    apart <- abs(ours$score[match(theirs$pos, ours$pos)] - theirs$score)
    expect_gt(mean(apart < 0.01), 0.99)
    expect_lt(max(apart), 0.02)
    expect_within(ours$score[match(exact$pos, ours$pos)], exact[[statistic]], 0.002)
  }
})

test_that("mixed and odd sample sizes score as with the sites' own background", {
  withr::local_seed(1)
  sites <- random_sites(12000, n = c(5, 6, 9))
  sites$rho <- sites$pos * 2e-4
  files <- c(tempfile(), tempfile())
  write_sites(sites, files[1], format = "ballet", rec_file = files[2])
  helpers <- c(text_file("14"), ballet("-poly_sub", files[1]), ballet("-spect", files[1]))
  expected <- function(statistic) {
    background <- estimate_background(sites, divergence = 14)
    quiet_scan(sites, statistic, 20, background = background)$score[21:11980]
  }
  expect_within(scores_of(ballet("-T1", 20, helpers[1:2], files))$score, expected("T1"), 1e-3)
  expect_within(scores_of(ballet("-T2", 20, helpers, files, ""))$score, expected("T2"), 1e-3)
})

test_that("a share of 0 makes no peak, and a low C raises theta", {
  usual <- scores_of(ballet(t2_arguments()))$score
  shares <- replace(scan(reference("spect.txt"), quiet = TRUE)[-(1:2)], 17, 0)
  spect <- text_file(c("18 18", paste(shares / sum(shares), collapse = " ")))
  expect_warning(file <- ballet(t2_arguments(spect = spect)), "share of 0")
  expect_within(scores_of(file)$score, usual, 2)
  expect_warning(file <- ballet(t2_arguments(poly_sub = text_file("18 0 0"))), "share of 0")
  expect_true(all(is.finite(scores_of(file)$score)))
  expect_message(ballet(t2_arguments(div = text_file("8"))), "Raised theta")
  expect_warning(file <- ballet(t2_arguments(window = 4000)), "too few")
  expect_equal(file.size(file), 0)
})

test_that("-SimSpect writes exact lengths on BALLET's grid", {
  table <- unname(as.matrix(utils::read.table(ballet("-SimSpect", 6, 0.3, 0.05, 0.2, 1000))))
  expect_equal(table[, 1], c(seq(0, 0.999, 0.001), seq(1.1, 10, 0.1), seq(20, 100, 10)))
  expect_within(rowSums(table[, -1]), tree_moments(6, 0.3, table[, 1], c(0.05, 0.2))$length, 3e-6)
  expect_within(table[1099, -1], 2 / 1:5, relative = 0.02)
})

test_that("bad arguments and files are refused, and the old output stays", {
  old <- text_file("old")
  refused <- function(arguments, pattern) expect_refusal(run_ballet(c(arguments, old)), pattern)
  refused("-spect", "takes 2 arguments, not 1")
  refused(c("-spect", old), "also the input")
  refused(t2_arguments(window = "ten"), "`W` must be a whole number")
  refused(t2_arguments(div = reference("polysub.txt")), "not a DivFile")
  refused(t2_arguments(div = text_file("nan")), "holds no numbers")
  refused(t2_arguments(poly_sub = text_file("16 0.2 0.8")), "no row for n = 18")
  refused(t2_arguments(spect = text_file(c("18 18", "0.5 0.5"))), "need 17")
  refused(t2_arguments(spect = text_file(c("3 3", "0.5 0.4"))), "ine 2 .* add up")
  refused(c("-inter_coal_time", reference("snps.txt.gz"), 100, 0.001), "at least 7,989")
  refused(c("-poly_sub", text_file(c("position x n", "1 0 4", "2 5 4"))), "ine 3 .* x = 5")
  expect_identical(readLines(old), "old")
  expect_refusal(run_ballet(c("-spect", "absent", file.path(tempfile(), "out"))), "Cannot write")
})

test_that("scores are written as sprintf() writes them", {
  withr::local_seed(1)
  score <- c(0, -1e-9, 0.9999996, -0.25, -12, rnorm(2000) * 10^runif(2000, -4, 4))
  pos <- c(1, 999, 1000, 1001, 5e9, ceiling(10^runif(2000, 0, 10)))
  expect_identical(
    apply(score_pieces(pos, score), 2, paste, collapse = ""), sprintf("%f\t%f\n", pos, score)
  )
})
