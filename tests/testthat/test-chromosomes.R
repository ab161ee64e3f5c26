test_that("chromosomes sort as people list them", {
  lists <- list(
    c("chr1", "chr2A", "chr2B", "chr10", "chrX", "chrM", "scaffold_9", "scaffold_10"),
    c("I", "II", "IV", "V", "IX", "X", "XI")
  )
  for (chroms in lists) expect_equal(rev(chroms)[natural_order(rev(chroms))], chroms)
})
