random_genes <- function(count, chroms = c("chr1", "chr2", "chr3")) {
  start <- sample(300, count, TRUE)
  data.frame(
    gene = paste0("g", sample(count)), chrom = sample(chroms, count, TRUE), start = start,
    end = start + sample(0:30, count, TRUE)
  )
}

test_that("scores, peaks, counts and percentiles match a plain search", {
  withr::local_seed(18)
  scan <- data.frame(chrom = rep(c("2", "1"), each = 60), pos = c(replicate(2, sample(300, 60))))
  scan$score <- replace(round(stats::rnorm(120), 1), 1:9, NA)
  genes <- random_genes(200)
  for (sign in c(1, -1)) {
    attr(scan, "settings") <- list(direction = if (sign > 0) "high" else "low")
    flank <- 2 + 2 * sign
    ranked <- suppressMessages(rank_genes(scan, genes, flank))
    plain <- t(mapply(function(chrom, start, end) {
      inside <- scan[paste0("chr", scan$chrom) == chrom & scan$pos %in% start:end, ]
      inside <- inside[order(-sign * inside$score, inside$pos, na.last = NA), ]
      within <- 100 * mean(sign * stats::na.omit(scan$score) <= sign * inside$score[1])
      c(inside$score[1], inside$pos[1], within, nrow(inside))
    }, ranked$chrom, ranked$start - flank, ranked$end + flank, USE.NAMES = FALSE))
    expect_equal(
      unname(as.matrix(ranked[, c("score", "peak_pos", "percentile", "n_scores")])), plain
    )
    expect_equal(ranked$rank, replace(1:200, is.na(ranked$score), NA))
    expect_false(is.unsorted(-sign * ranked$score, na.rm = TRUE))
    expect_identical(suppressMessages(rank_genes(scan, genes[200:1, ], flank)), ranked)
  }
})

test_that("a gene includes its first and last base, and no more", {
  scan <- data.frame(chrom = "1", pos = c(100, 200), score = 1:2)
  genes <- data.frame(
    gene = letters[1:3], chrom = "1", start = c(100, 101, 150), end = c(150, 199, 200)
  )
  expect_message(ranked <- rank_genes(scan, genes), "1 more has no score")
  expect_equal(ranked$gene, c("c", "a", "b"))
  expect_named(ranked, c(
    "gene", "chrom", "start", "end", "strand", "transcript", "score", "peak_pos", "rank",
    "percentile", "n_scores"
  ))
  expect_refusal(rank_genes(scan, genes[2, ]), "No gene overlaps.*scan: '1'.*genes: '1'")
  genes$chrom <- "NC_000001.11"
  expect_refusal(rank_genes(scan, genes), "scan: '1'.*genes: 'NC_000001.11'.*accessions")
})

test_that("BED and bedGraph count from zero", {
  scan <- data.frame(
    chrom = c("10", "10", "2", "2"), pos = c(5, 9, 1, 3e9), score = c(7, 8, NA, 6.5)
  )
  file <- withr::local_tempfile(fileext = ".gz")
  write_bed(find_peaks(scan, cutoff = 6), file)
  expect_equal(readLines(file), c("2\t2999999999\t3000000000\tpeak2:6.5", "10\t4\t9\tpeak1:8"))
  expect_message(write_bedgraph(scan, file, track = "T2 CEU"), "1 missing score")
  graph <- c("track type=bedGraph name=\"T2 CEU\"", "10\t4\t5\t7", "10\t8\t9\t8")
  expect_equal(readLines(file, 3), graph)
  expect_refusal(write_bed(scan, file), "no column 'start'")
  expect_equal(readLines(file, 3), graph)
  empty <- withr::local_tempfile()
  expect_equal(readLines(write_bed(find_peaks(scan, cutoff = 99), empty)), character())
})
