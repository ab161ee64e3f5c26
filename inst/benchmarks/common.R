# What the benchmarks share. Each takes its peers and data from environment variables, runs the
# peer beside balletr, and prints ratios.
library(balletr)
library(data.table)

setting <- function(name, meaning) {
  value <- Sys.getenv(name)
  if (!nzchar(value)) stop("Set ", name, " to ", meaning, ".", call. = FALSE)
  normalizePath(value, mustWork = TRUE)
}

# The fastest of several runs, in seconds: other load on a machine only ever adds time.
seconds <- function(code, runs = 5) {
  code <- substitute(code)
  frame <- parent.frame()
  min(replicate(runs, system.time(suppressMessages(eval(code, frame)))[["elapsed"]]))
}

run_peer <- function(program, ..., stdout = FALSE) {
  status <- system2(program, shQuote(c(...)), stdout = stdout, stderr = FALSE)
  if (status != 0) stop(basename(program), " failed with status ", status, ".", call. = FALSE)
}

report <- function(what, ours, theirs) {
  cat(sprintf(
    "%-52s %8.3f s  peer %9.2f s  ratio %s\n", what, ours, theirs,
    format(signif(theirs / ours, 3), big.mark = ",")
  ))
}

chr22_sites <- function() {
  folder <- file.path(setting("BALLETR_SHARED", "the folder of real data"), "reference", "chr22")
  files <- file.path(folder, c("snps.txt.gz", "rec.txt.gz"))
  read_sites(files[1], chrom = "22", rec_file = files[2])
}

# Copies of one chromosome, under different names.
repeated <- function(sites, times) {
  copies <- setDT(lapply(sites, rep, times))
  set(copies, j = "chrom", value = rep(paste0("chr", seq_len(times)), each = nrow(sites)))
  copies
}

# Unlinked neutral sites with the given sample sizes, one in five polymorphic.
neutral_sites <- function(n) {
  derived <- n <- as.integer(n)
  polymorphic <- which(stats::runif(length(n)) < 0.2)
  for (rows in split(polymorphic, n[polymorphic])) {
    k <- seq_len(n[rows[1]] - 1)
    derived[rows] <- sample(k, length(rows), TRUE, 1 / k)
  }
  pos <- cumsum(1 + stats::rgeom(length(n), 1 / 70))
  data.table(chrom = "1", pos, derived, n, rho = pos * 2e-4)
}

# The time that BALLET takes over `sites`, with its helper files made from `genome`.
ballet_seconds <- function(statistic, sites, genome = sites) {
  ballet <- setting("BALLET", "the BALLET program")
  at <- function(name) file.path(tempdir(), name)
  write_sites(genome[, c("chrom", "pos", "derived", "n")], at("all"), format = "ballet")
  write_sites(sites, at("snps"), format = "ballet", rec_file = at("rec"))
  writeLines("14", at("div"))
  run_peer(ballet, "-poly_sub", at("all"), at("polysub"))
  files <- at(c("div", "polysub", "snps", "rec"))
  if (statistic == "T2") {
    run_peer(ballet, "-spect", at("all"), at("spect"))
    spectra <- paste0(setting("BALLET_SPECTRA", "the folder that holds BALLET's n18/"), "/")
    files <- c(append(files, at("spect"), 2), spectra)
  }
  seconds(run_peer(ballet, paste0("-", statistic), 100, files, at("out")), runs = 1)
}

# BALLET's time for each site of T2, without its set-up. It needs a quarter of an hour for all of
# chromosome 22 and its cost for a site is constant, so 10,000 sites stand for the rest.
ballet_site_seconds <- function(sites) {
  times <- vapply(c(201, 10201), function(k) ballet_seconds("T2", sites[20000 + 1:k], sites), 0)
  diff(times) / 10000
}

# How far `code` raises the memory of this process at its peak, in megabytes. Needs Linux.
added_now <- function(code) {
  megabytes <- function(key) {
    as.numeric(gsub("\\D", "", grep(key, readLines("/proc/self/status"), value = TRUE))) / 1024
  }
  gc()
  cat("5", file = "/proc/self/clear_refs")
  before <- megabytes("VmRSS")
  force(code)
  megabytes("VmHWM") - before
}

# The same for task(...) in a fresh process, where no freed memory waits to be used again.
added_fresh <- function(task, ...) {
  worker <- parallel::makeCluster(1)
  on.exit(parallel::stopCluster(worker))
  parallel::clusterCall(worker, function(added_now, task, ...) {
    lapply(c("balletr", "cli"), loadNamespace)
    added_now(task(...))
  }, added_now, task, ...)[[1]]
}
