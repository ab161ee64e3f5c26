four_sites <- function(...) {
  columns <- list(chrom = "1", pos = c(10, 20, 30, 40), derived = c(1, 8, 3, 4), n = 8)
  as.data.frame(utils::modifyList(columns, list(...)))
}

test_that("tidying agrees with a plain sort and filter, and leaves its input alone", {
  withr::local_seed(3)
  for (trial in 1:10) {
    n <- sample(0:6, 200, TRUE)
    sites <- data.table::data.table(
      chrom = sample(c("X", "2", "10"), 200, TRUE), pos = sample(1e4, 200) + 2^32,
      derived = stats::rbinom(200, n, 0.5), n = n, note = 1:200
    )
    before <- data.table::copy(sites)
    plain <- as.data.frame(sites)[order(match(sites$chrom, unique(sites$chrom)), sites$pos), ]
    plain <- plain[plain$n >= 2 & plain$derived > 0, ]
    expect_message(tidy <- tidy_sites(sites), "Dropped")
    expect_identical(columns_of(tidy), columns_of(plain))
    expect_equal(sum(filter_log(tidy)$count), 200 - nrow(plain))
    again <- expect_silent(tidy_sites(tidy))
    expect_equal(again, tidy)
    data.table::set(again, 1L, "n", 99L)
    expect_equal(tidy$n, plain$n)
    expect_identical(sites, before)
  }
})

test_that("columns of other types are converted", {
  expect_identical(tidy_sites(four_sites(chrom = factor("b")))$chrom, rep("b", 4))
  expect_identical(tidy_sites(four_sites(chrom = 1e5))$chrom, rep("100000", 4))
  sites <- four_sites()
  words <- c(5L, 0L, NA, 0L, -1L, 0L, 7L, 1L)
  bits <- readBin(writeBin(words, raw(), endian = "little"), "double", 4, endian = "little")
  sites$pos <- structure(bits, class = "integer64")
  expect_identical(tidy_sites(sites)$pos, c(5, 2^31, 2^32 - 1, 2^32 + 7))
})

test_that("attributes stay and the log adds up", {
  log <- data.frame(reason = c("masked", "no derived allele in the sample"), count = c(5, 2))
  sites <- structure(four_sites(derived = 0:3), callable = 1000, filter_log = log)
  tidy <- suppressMessages(tidy_sites(sites))
  expect_equal(attr(tidy, "callable"), 1000)
  expect_equal(filter_log(tidy)$count, c(5, 3))
  expect_equal(nrow(filter_log(four_sites())), 0)
})

test_that("impossible values are errors that name the row", {
  refuses <- function(pattern, ...) expect_refusal(tidy_sites(four_sites(...)), pattern)
  refuses("Row 2 of `sites` has derived = 8 but n = 7", n = 7)
  refuses("Row 3 .* whole", derived = c(1, 1, 1.5, 1))
  refuses("Row 4 .* missing value for n", n = c(8, 8, 8, NA))
  refuses("Row 1 .* limit of 20,000", n = 20001)
  refuses("Row 2 .* not finite", cm = c(0, Inf, 1, 2))
  refuses("Row 2 .* missing value for chrom", chrom = c("1", NA))
  refuses("Row 4 .* totals", chrom = c("1", "1", "1", "Total"))
  refuses("Row 2 .* two spellings", chrom = c("1", "chr1"))
  refuses("Row 4 .* repeats position 10 from row 1", pos = c(10, 20, 30, 10))
  refuses("Row 3 .* backwards", rho = c(0, 2, 1, 3))
  refuses("Row 2 .* minor count of 8", derived = NULL, minor = c(0, 8, 1, 1))
  refuses("both", minor = 1)
  refuses("must hold numbers", pos = letters[1:4])
  refuses("No informative site", derived = 0)
  expect_refusal(tidy_sites(four_sites()[0, ]), "no rows")
})
