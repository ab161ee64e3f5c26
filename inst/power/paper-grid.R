# Reruns the power study of DeGiorgio, Lohmueller and Nielsen over their whole grid.
# Usage: Rscript paper-grid.R [folder for the table] [folder for the picture]
library(balletr)
library(data.table)
folders <- c(commandArgs(TRUE), ".", ".")

grid <- CJ(s = c(0.01, 0.0001), h = c(100, 10, 3, 1.5), age = c(5e6, 15e6), sorted = FALSE)
grid$scenario <- sprintf("s = %g, h = %g, %g Myr", grid$s, grid$h, grid$age / 1e6)
# The paper does not give the windows of HKA and Tajima's D, so each has a narrow one as well.
statistics <- list(
  "T1", "T2", "HKA", "TajimaD",
  "HKA 2 kb" = list("HKA", window_bp = 2000), "TajimaD 2 kb" = list("TajimaD", window_bp = 2000)
)
protocols <- c(Inf, 10000, 0)

histories <- c("constant", "bottleneck", "growth")
studies <- sapply(histories, simplify = FALSE, function(history) {
  seed <- 100 * match(history, histories)
  selected <- lapply(seq_len(nrow(grid)), function(i) {
    selection <- overdominance(grid$s[i], grid$h[i], grid$age[i])
    simulate_sites(1000, demography = history, selection = selection, seed = seed + i)
  })
  names(selected) <- grid$scenario
  # What the study would show if the selected runs had missed the bottleneck.
  if (history == "bottleneck") {
    selected$mismatched <- simulate_sites(1000, selection = overdominance(), seed = 101)
  }
  neutral <- simulate_sites(3000, demography = history, seed = seed)
  power_study(neutral, selected, statistics, near = protocols)
})

rates <- rbindlist(studies, idcol = "history")
rounded <- c("cutoff", "lower", "upper")
set(rates, j = rounded, value = lapply(rates[, rounded, with = FALSE], signif, 3))
fwrite(rates, file.path(folders[1], "paper-grid.tsv.gz"), sep = "\t")

first <- lapply(studies, function(study) study[study$scenario == grid$scenario[1]])
ggplot2::ggsave(file.path(folders[2], "roc.png"), plot_roc(first), width = 7, height = 7, dpi = 100)
