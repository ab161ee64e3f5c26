# simulate_sites() beside scrm's exact mode, on one thread. Needs scrm on the PATH.
source(system.file("benchmarks", "common.R", package = "balletr"))

# 18 genomes and an outgroup that split 6.25 * 4N generations ago.
model <- c(19, 500, "-t", 100, "-r", 100, 1e5, "-l", -1, "-I", 2, 18, 1, "-ej", 6.25, 2, 1)
neutral <- seconds(simulate_sites(500, threads = 1), runs = 3)
report("500 neutral replicates", neutral, seconds(run_peer("scrm", model), runs = 1))
selected <- seconds(simulate_sites(500, selection = overdominance(), threads = 1), runs = 3)
cat(sprintf(
  "500 selected replicates: %.3f s, %.2f times the neutral ones\n", selected, selected / neutral
))
