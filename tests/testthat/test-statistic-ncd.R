test_that("NCD matches balselr", {
  peer <- utils::read.delim(fixture("balselr.tsv"))
  for (part in split(peer, peer[c("statistic", "target")])) {
    scan <- quiet_scan(
      ballet_sites()[1:600], part$statistic[1],
      window_bp = 3000, positions = part$pos, target = part$target[1], min_sites = 2
    )
    expect_within(scan$score, part$score, 1e-12)
    expect_identical(scan$ncd_sites, part$sites)
  }
})

test_that("NCD matches a plain implementation, folded or not", {
  withr::local_seed(1)
  sites <- random_sites(500, n = c(5, 12, 31))
  folded <- transform(sites, minor = pmin(derived, n - derived), derived = NULL)
  minor <- folded$minor / folded$n
  for (statistic in c("NCD1", "NCD2")) {
    for (target in list(0.5, c(0.4, 0.1, 0.25))) {
      expected <- vapply(sites$pos, function(at) {
        f <- minor[abs(sites$pos - at) <= 1200 & (statistic == "NCD2" | minor > 0)]
        if (length(f) < 10) NA else min(vapply(target, function(x) sqrt(mean((f - x)^2)), 0))
      }, 0)
      for (table in list(sites, folded)) {
        scan <- quiet_scan(table, statistic, window_bp = 2400, target = target, min_sites = 10)
        expect_equal(scan$score, expected, tolerance = 1e-12)
      }
    }
  }
})

test_that("NCD refuses what it cannot use, and warns if no window has enough sites", {
  sites <- ballet_sites()
  expect_error(quiet_scan(sites[sites$derived < 18], "NCD2"), "needs substitutions.*NCD1")
  expect_error(quiet_scan(sites, "NCD1", target = 0.6), "at most 0.5")
  expect_error(quiet_scan(sites, "NCD1", min_sites = 0), "at least 1")
  expect_warning(quiet_scan(sites, "NCD1", window = 2, min_sites = 10), "No window has 10")
})

test_that("low scores mean selection downstream, also after a trip through a file", {
  scan <- quiet_scan(ballet_sites(), "NCD2", window_bp = 3000)
  file <- withr::local_tempfile()
  data.table::fwrite(scan, file)
  best <- min(scan$score, na.rm = TRUE)
  at <- scan$pos[which.min(scan$score)]
  genes <- data.frame(gene = c("far", "near"), chrom = scan$chrom[1], start = c(1, at))
  genes$end <- genes$start + 1000
  for (table in list(scan, utils::read.csv(file))) {
    cutoff <- score_cutoffs(table, top = 0.01)$cutoff
    expect_within(mean(table$score <= cutoff, na.rm = TRUE), 0.01, 0.002)
    expect_equal(find_peaks(table)$score[1], best)
    ranked <- rank_genes(table, genes)
    expect_identical(ranked$gene, c("near", "far"))
    expect_equal(ranked$score[1], best)
    for (plot in list(plot_manhattan(table), plot_region(table, "unnamed:1-500000"))) {
      # On a reversed axis the lowest score is drawn highest.
      heights <- unlist(lapply(ggplot2::ggplot_build(plot)$data, `[[`, "y"))
      expect_lt(min(abs(heights + best), na.rm = TRUE), 1e-12)
    }
  }
})

test_that("a power study takes each replicate's lowest NCD", {
  neutral <- simulate_sites(100, length = 1e4, rate = 0.5, seed = 1)
  selected <- simulate_sites(50, length = 1e4, rate = 0.5, selection = overdominance(), seed = 2)
  study <- power_study(neutral, selected, "NCD2", fpr = 0.05, window_bp = 2000)
  lowest <- function(sites) {
    scan <- quiet_scan(sites, "NCD2", window_bp = 2000)
    tapply(scan$score, scan$chrom, min, na.rm = TRUE)
  }
  expect_equal(study$cutoff, sort(lowest(neutral))[[6]])
  expect_equal(study$tpr, mean(lowest(selected) < study$cutoff))
  expect_gt(study$lower, 0.05)
})
