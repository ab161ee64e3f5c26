# T2 beside BALLET. Needs BALLET, BALLET_SPECTRA and BALLETR_SHARED.
source(system.file("benchmarks", "common.R", package = "balletr"))
set.seed(1)

chr22 <- chr22_sites()
each_site <- ballet_site_seconds(chr22)
cat(sprintf("BALLET: %.2f ms a site\n", 1000 * each_site))
report(
  "Chromosome 22, one thread",
  seconds(scan_balancing(chr22, threads = 1)), each_site * nrow(chr22)
)

weighted <- seconds(scan_balancing(chr22, "T2w", threads = 1))
report("T2w, with T2 as the peer", weighted, seconds(scan_balancing(chr22, threads = 1)))

genome <- repeated(chr22, 10)
for (threads in 1:2) {
  report(
    sprintf("Four million sites, %d thread(s)", threads),
    seconds(scan_balancing(genome, threads = threads)), each_site * nrow(genome)
  )
}

mixed <- neutral_sites(sample(180:216, 2e5, replace = TRUE))
alone <- neutral_sites(rep(216, 2e4))
report(
  "Set-up: T2 at n = 180 to 216, BALLET's T1 at 216",
  seconds(scan_balancing(mixed, step = 1e6, threads = 1), runs = 3),
  ballet_seconds("T1", alone[1:201], alone)
)
