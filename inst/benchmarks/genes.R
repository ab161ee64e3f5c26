# Ranking, drawing and GO tests on 40 million scores, beside the scan that made them. Needs
# BALLETR_SHARED, org.Hs.eg.db and GO.db.
source(system.file("benchmarks", "common.R", package = "balletr"))
set.seed(1)

genome <- repeated(chr22_sites(), 101)
scanning <- seconds(scan <- scan_balancing(genome), runs = 2)
rm(genome)
start <- round(stats::runif(25000, 17e6, 51e6))
symbols <- AnnotationDbi::keys(org.Hs.eg.db::org.Hs.eg.db, "SYMBOL")
genes <- data.table(
  gene = sample(utils::head(symbols, 25000)), chrom = paste0("chr", sample(101, 25000, TRUE)),
  start = start, end = start + round(stats::rexp(25000, 1 / 6e4))
)

measure <- function(what, code) {
  added <- added_now( # nolint: object_usage_linter.
    elapsed <- system.time(suppressMessages(code))[["elapsed"]]
  )
  report(what, elapsed, scanning) # nolint: object_usage_linter.
  cat(sprintf(
    "  %.0f MB more at the peak; the scores alone take %.0f\n", added, 8 * nrow(scan) / 2^20
  ))
}
invisible(loadNamespace("ggplot2"))
measure("Rank 25,000 genes", ranked <- rank_genes(scan, genes))
measure("Manhattan plot to a PNG", ggplot2::ggsave(
  tempfile(fileext = ".png"), plot_manhattan(scan, genes = genes),
  width = 10, height = 4, dpi = 300
))
measure("Ranked-list GO test", go_enrichment(ranked, org.Hs.eg.db::org.Hs.eg.db, "ranked"))
