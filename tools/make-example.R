# Makes the example files in inst/extdata, all simulated or made up, and the picture of the README.
library(balletr)
set.seed(7) # chosen for a clear footprint, which many replicates do not have

neutral <- simulate_sites(2, length = 3e5)
selected <- simulate_sites(1, length = 3e5, selection = overdominance(age = 15e6))
neutral$chrom <- c(sim1 = "sim1", sim2 = "sim3")[neutral$chrom]
selected$chrom <- "sim2"
sites <- rbind(neutral, selected)
sites <- sites[order(sites$chrom), c("chrom", "pos", "derived", "n")]
compressed <- gzfile("inst/extdata/example_sites.tsv.gz", "w", compression = 9)
writeLines(c(
  "# Simulated data: 18 genomes, Ne = 10,000, 2.5 cM/Mb. Selection acts at sim2:150,000.",
  readLines(write_sites(sites, tempfile()))
), compressed)
close(compressed)

# A gene in every 10 kb, each with three of twelve terms.
genes <- expand.grid(middle = seq(10000, max(sites$pos) - 4000, 10000), chrom = unique(sites$chrom))
genes$gene <- sprintf("GENE%03d", seq_len(nrow(genes)))
reach <- function() sample(500:4000, nrow(genes), TRUE)
writeLines(c("# Made-up genes for the simulated example.", sprintf(
  "%s\t%d\t%d\t%s\t0\t%s", genes$chrom, genes$middle - reach(), genes$middle + reach(), genes$gene,
  sample(c("+", "-"), nrow(genes), TRUE)
)), "inst/extdata/example_genes.bed")
terms <- replicate(nrow(genes), sort(sample(12, 3)))
writeLines(c(
  "# Made-up terms, given to the example's genes at random.", "gene\tterm",
  sprintf("%s\tterm%02d", rep(genes$gene, each = 3), terms)
), "inst/extdata/example_terms.tsv")

scans <- sapply(c("T2", "T2w"), simplify = FALSE, function(statistic) {
  scan_balancing(sites, statistic, Ne = 1e4, rate = 2.5)
})
plot <- plot_manhattan(scans, top = 0.005, genes = "inst/extdata/example_genes.bed", label = 2)
ggplot2::ggsave("man/figures/example.png", plot, width = 8, height = 4, dpi = 110)
