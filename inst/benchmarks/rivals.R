# Beta2 beside BetaScan and NCD2 beside balselr, on chromosome 22 and one thread.
# Needs BALLETR_SHARED, BETASCAN (BetaScan.py) and BALSELR_LIB (the library that holds balselr).
# PYTHON names the Python that has numpy, if python3 does not.
source(system.file("benchmarks", "common.R", package = "balletr"))
setDTthreads(1)
sites <- chr22_sites()

files <- file.path(tempdir(), c("sites", "theirs", "ours"))
fwrite(sites[, list(as.integer(pos), derived, n)], files[1], sep = "\t", col.names = FALSE)
beta2 <- function(sites) {
  scan_balancing(sites, "Beta2", window_bp = 1000, divergence_time = 12.5, threads = 1)
}
theirs <- seconds(runs = 1, run_peer(
  Sys.getenv("PYTHON", "python3"), setting("BETASCAN", "BetaScan.py"),
  "-i", files[1], "-o", files[2], "-w", 1000, "-B2", "-DivTime", 12.5
))
report("Beta2, the scan alone", seconds(beta2(sites)), theirs)
from_file <- function() {
  scan <- beta2(read_sites(files[1]))
  data.table::fwrite(scan[!is.na(scan$score), c("pos", "score")], files[3])
}
report("Beta2, from file to file as BetaScan works", seconds(from_file()), theirs)

.libPaths(c(.libPaths(), setting("BALSELR_LIB", "the library that holds balselr")))
ncd2 <- getExportedValue("balselr", "ncd2")
input <- sites[, list(
  CHR = 22L, POS = as.integer(pos), REF = "A", ALT = "C", tx_1 = derived, tn_1 = n,
  tx_2 = 0L, tn_2 = 2L
)]
theirs <- seconds(windows <- ncd2(input, w = 3000, ncores = 1), runs = 1)
centres <- as.numeric(tstrsplit(windows$Win.ID, "_")[[2]]) + 1500
ours <- function(...) scan_balancing(sites, "NCD2", window_bp = 3000, threads = 1, ...)
report("NCD2, on balselr's windows", seconds(ours(positions = centres)), theirs)
report("NCD2, at every site", seconds(ours()), theirs)
