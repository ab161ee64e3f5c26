# The power of every statistic, each at several windows, by the maximum over 100 kb.
# Usage: Rscript compare.R [folder for the table]
library(balletr)
library(data.table)
folder <- c(commandArgs(TRUE), ".")[1]

# One entry of power_study()'s list for each window, named "label|window".
at_windows <- function(label, statistic, sites = NULL, bases = NULL, ...) {
  entries <- c(
    lapply(sites, function(window) list(statistic, window = window, ...)),
    lapply(bases, function(width) list(statistic, window_bp = width, ...))
  )
  stats::setNames(
    entries, paste0(label, "|", c(sprintf("%d sites", sites), sprintf("%d bp", bases)))
  )
}

# B's own grid has 15,810 cells. This one keeps its balancing part, more coarsely.
b_at <- function(label, statistic, sites) {
  at_windows(
    label, statistic, sites,
    x = 1:5 / 10, A = c(400, 800, 1600, 3000, 6000), dispersion = c(3, 10, 50, 1e4)
  )
}
widths <- c(500, 1000, 2000, 4000)
ours <- c(at_windows("T2w", "T2w", 100), at_windows("T2", "T2", 100))
with_outgroup <- c(
  ours, at_windows("T2w, wide", "T2w", 1000), at_windows("T2, narrow", "T2", c(5, 10, 25)),
  at_windows("T1", "T1", c(10, 25, 100)), at_windows("HKA", "HKA", bases = widths),
  at_windows("TajimaD", "TajimaD", bases = widths),
  at_windows("NCD1", "NCD1", bases = widths, target = 0.4, min_sites = 10),
  at_windows("NCD2", "NCD2", bases = widths, target = 0.4, min_sites = 10),
  at_windows("Beta1", "Beta1", bases = c(250, widths[1:3])),
  at_windows("Beta2", "Beta2", bases = c(250, widths[1:3])),
  at_windows("Beta2, standardised", "Beta2", bases = widths[1:2], standardise = TRUE),
  b_at("B0", "B0", c(10, 30)), b_at("B1", "B1", c(10, 30)), b_at("B2", "B2", c(10, 30))
)
without_outgroup <- c(
  at_windows("T2w", "T2w", 100), b_at("B0maf", "B0", c(3, 10, 30)),
  at_windows("Beta1, folded", "Beta1", bases = c(250, widths[1:3])),
  at_windows("NCD1", "NCD1", bases = widths, target = 0.4, min_sites = 10)
)
larger_sample <- c(
  ours, at_windows("Beta2", "Beta2", bases = widths[1:2]), b_at("B2", "B2", 10),
  at_windows("NCD2", "NCD2", bases = widths[2:3], target = 0.4, min_sites = 10)
)

scenarios <- list(
  "0.5, 5 Myr" = overdominance(), "0.25, 5 Myr" = overdominance(h = 1.5),
  "0.5, 15 Myr" = overdominance(age = 15e6)
)
simulate <- function(history, n, seed) {
  c(list(simulate_sites(3000, n, demography = history, seed = seed)), Map(function(selection, i) {
    simulate_sites(1000, n, demography = history, selection = selection, seed = seed + i)
  }, scenarios, seq_along(scenarios)))
}
study <- function(data, statistics, change = identity) {
  data <- lapply(data, change)
  suppressMessages(power_study(data[[1]], data[-1], statistics, fpr = 0.01))
}
wrong_rate <- function(factor) function(sites) transform(sites, rho = sites$rho * factor)
no_outgroup <- function(sites) {
  sites <- sites[sites$derived < sites$n]
  data.table(sites[, -"derived"], minor = pmin(sites$derived, sites$n - sites$derived))
}

histories <- c("constant", "bottleneck", "growth")
rates <- rbindlist(idcol = "history", sapply(histories, simplify = FALSE, function(history) {
  seed <- 5000 + 100 * match(history, histories)
  data <- simulate(history, 18, seed)
  rbindlist(idcol = "setting", list(
    "standard" = study(data, with_outgroup),
    "rate halved" = study(data, ours, wrong_rate(0.5)),
    "rate doubled" = study(data, ours, wrong_rate(2)),
    "no outgroup" = study(data, without_outgroup, no_outgroup),
    "n = 50" = study(simulate(history, 50, seed + 10), larger_sample)
  ))
}))
set(rates, j = c("statistic", "window"), value = tstrsplit(rates$statistic, "|", fixed = TRUE))
columns <- c("setting", "history", "scenario", "statistic", "window", "tpr", "lower", "upper")
rates <- rates[, lapply(.SD, function(x) if (is.numeric(x)) round(x, 3) else x), .SDcols = columns]
fwrite(rates, file.path(folder, "compare.tsv.gz"), sep = "\t")
