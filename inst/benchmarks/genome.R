# T2 on a simulated genome of 40 million sites. Needs BALLET, BALLET_SPECTRA and BALLETR_SHARED.
source(system.file("benchmarks", "common.R", package = "balletr"))
set.seed(1)
each_site <- ballet_site_seconds(chr22_sites())
cat(sprintf("BALLET: %.2f ms a site\n", 1000 * each_site))

# 200 simulated stretches of 100 kb, drawn again and again and laid end to end. `missing` is the
# share of genomes not called.
make_genome <- function(sites, chromosomes, n = 18, missing = 0) {
  pool <- balletr::simulate_sites(200, n, seed = 1)
  rows <- rep_len(seq_len(nrow(pool)), sites)
  called <- n - 2L * stats::rbinom(nrow(pool), n / 2, missing)
  derived <- pmax(stats::rhyper(nrow(pool), pool$derived, n - pool$derived, called), 1L)
  pos <- cumsum((diff(c(0, pool$pos)) %% 1e5 + 1)[rows])
  data.table::setDT(list(
    chrom = rep(paste0("s", seq_len(chromosomes)), each = sites / chromosomes), pos = pos,
    derived = as.integer(derived)[rows], n = as.integer(called)[rows]
  ))
}

# Each case has a fresh process, so that its peak of memory is its own.
measure <- function(what, ..., window = 100) {
  worker <- parallel::makeCluster(1)
  on.exit(parallel::stopCluster(worker))
  parallel::clusterExport(worker, c("make_genome", "added_now"))
  found <- parallel::clusterCall(worker, function(window, ...) {
    sites <- make_genome(...)
    run <- function() {
      balletr::scan_balancing(sites, window = window, Ne = 1e4, rate = 2.5, threads = 2)
    }
    added <- added_now( # nolint: object_usage_linter.
      first <- system.time(scan <- run())[["elapsed"]]
    )
    bytes <- function(table) sum(ifelse(vapply(table, is.integer, NA), 4, 8)) * nrow(table) / 2^20
    sizes <- c(sites = bytes(sites), scan = bytes(scan))
    rm(scan)
    c(
      time = min(first, system.time(run())[["elapsed"]]),
      peak = sizes[[1]] + added, both = sum(sizes)
    )
  }, window, ...)[[1]]
  report(what, found[["time"]], each_site * ..1) # nolint: object_usage_linter.
  cat(sprintf(
    "  peak %.0f MB, %.2f times the sites and scores\n",
    found[["peak"]], found[["peak"]] / found[["both"]]
  ))
  found
}
compare <- function(what, large, small) {
  cat(sprintf(
    "%s: %.1f times the time, %.1f times the memory\n",
    what, large[1] / small[1], large[2] / small[2]
  ))
}

whole <- measure("40 million sites, n = 18", 4e7, 20)
compare("Ten times the sites", whole, measure("4 million sites", 4e6, 20))
compare("n = 216 against 18", measure("40 million, n = 216, 5% missing", 4e7, 20, 216, 0.05), whole)
compare(
  "Ten times the sites, window = Inf",
  measure("40 million, window = Inf", 4e7, 20, window = Inf),
  measure("4 million, window = Inf", 4e6, 20, window = Inf)
)
compare(
  "Ten times the scaffolds",
  measure("40 million in 50,000 scaffolds", 4e7, 5e4), measure("4 million in 5,000", 4e6, 5e3)
)
