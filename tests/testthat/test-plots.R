noise_scan <- function(chroms, each) {
  withr::local_seed(12)
  data.frame(
    chrom = rep(chroms, each = each), pos = 100 * seq_len(each),
    score = stats::rexp(each * length(chroms))
  )
}

test_that("chromosomes are in natural order, and thinning keeps every peak", {
  scan <- noise_scan(c("chrX", "chr10", "chrUn_1", "chr2"), 50000)
  plot <- plot_manhattan(scan)
  expect_s3_class(plot, "ggplot")
  expect_lt(nrow(plot$data), nrow(scan) / 2)
  expect_equal(unique(plot$data$chrom[order(plot$data$x)]), c("chr2", "chr10", "chrX", "chrUn_1"))
  highest <- tapply(scan$score, (seq_len(nrow(scan)) - 1) %/% 2000, max)
  expect_true(all(highest %in% plot$data$score))
})

test_that("a list of scans gives a panel each, with its own cutoffs", {
  a <- noise_scan(c("1", "2"), 500)
  b <- transform(a, chrom = paste0("chr", chrom), score = 2 * score)
  lines <- ggplot2::layer_data(plot_manhattan(list(A = a, B = b), top = 0.1), 2)
  expect_equal(lines$yintercept, c(1, 2) * stats::quantile(a$score, 0.9, names = FALSE))
  expect_equal(as.integer(lines$PANEL), 1:2)
  expect_error(plot_manhattan(list(a, b)), "needs a different name")
})

test_that("thousands of scaffolds and a single point both draw", {
  for (scan in list(noise_scan(paste0("scaffold", 1:3000), 3), noise_scan("1", 1))) {
    drawn <- ggplot2::layer_data(plot_manhattan(scan))
    expect_equal(max(drawn$y), max(scan$score))
  }
})

layer_with <- function(plot, column) {
  Find(function(data) column %in% names(data), ggplot2::ggplot_build(plot)$data)
}

test_that("the best genes are labelled, apart from each other", {
  scan <- noise_scan("1", 5000)
  scan$score[2000:2004] <- 50:54
  genes <- data.frame(gene = paste0("g", 1:5000), chrom = "chr1", start = scan$pos, end = scan$pos)
  labels <- layer_with(plot_manhattan(scan, genes = genes, label = 5), "label")
  expect_equal(labels$label, paste0("g", 2004:2000))
  expect_equal(diff(labels$x), rep(-0.035 * diff(range(scan$pos)), 4))
})

test_that("a region shows each scan, its genes and its SNPs", {
  a <- noise_scan(c("1", "2"), 500)
  genes <- data.frame(
    gene = c("A", "B", "C"), chrom = c("2", "2", "1"), start = c(1000, 1200, 1000), end = 1500
  )
  plot <- plot_region(list(CEU = a, YRI = a), "chr2:1,000-2,000", genes)
  expect_equal(plot$data$score, rep(a$score[510:520], 2))
  labels <- layer_with(plot, "label")
  expect_equal(labels$label, c("A", "B"))
  expect_true(labels$y[1] != labels$y[2] && all(labels$y < min(plot$data$score)))
  expect_equal(range(plot_region(a, "B", genes, flank = 100)$data$pos), c(1100, 1600))
  expect_equal(layer_with(plot_region(a, "1", snps = c(rs1 = 700)), "label")$label, "rs1")
  expect_refusal(plot_region(a, "3:1-100"), "no scores.*'1', '2'")
  expect_refusal(plot_region(a, c("1", "2")), "one stretch")
})

test_that("the footprint is the model's, with the data on top", {
  line <- ggplot2::layer_data(plot_footprint(n = 10, x = 0.3, divergence = 14), 3)
  tree <- tree_moments(10, 0.3, abs(line$x))
  expect_equal(line$y, tree$length / (28 - tree$height + tree$length))

  sites <- ballet_sites()
  centre <- sites[4000, ]
  points <- ggplot2::layer_data(plot_footprint(sites, centre, rho = 2), 6)
  near <- sites[abs(sites$rho - centre$rho) <= 2 & sites$derived < 18, ]
  expect_equal(points$x, near$rho - centre$rho)
  expect_equal(points$y, near$derived / 18)
  expect_refusal(plot_footprint(sites), "Give both")
})

test_that("a folded footprint adds each count to its complement", {
  sites <- as.data.frame(ballet_sites())
  sites$minor <- pmin(sites$derived, 18L - sites$derived)
  sites$derived <- NULL
  tiles <- plot_footprint(sites, sites[4000, ], x = 0.3, divergence = 14)$layers[[1]]$data
  fold <- function(shares) shares[1:9] + shares[17:9]
  spectra <- lapply(c(0, Inf), function(rho) fold(model_spectrum(18, 0.3, rho)$probability))
  expect_equal(tiles$ratio[tiles$rho == 0], log2(spectra[[1]] / spectra[[2]]))
})
