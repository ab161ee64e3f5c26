# Installs balletr and scans the bundled example.
source("tools/setup.R")
install_balletr()

library(balletr)
sites <- read_sites(system.file("extdata", "example_sites.tsv.gz", package = "balletr"))
scan <- scan_balancing(sites, "T2", Ne = 1e4, rate = 2.5)
cat("\nTop peaks in the simulated example:\n")
print(utils::head(find_peaks(scan, top = 0.02), 5))
ggplot2::ggsave("balletr-example.png", plot_manhattan(scan), width = 8, height = 3, dpi = 150)
cat("Saved the plot as balletr-example.png\n")
