# `balletr -T2` on chromosome 22 beside BALLET, as whole processes that read and write their files.
source(system.file("benchmarks", "common.R", package = "balletr"))

script <- system.file("bin", "balletr", package = "balletr", mustWork = TRUE)
sites <- chr22_sites()
at <- function(name) file.path(tempdir(), paste0("drop-in-", name))
write_sites(sites, at("snps"), format = "ballet", rec_file = at("rec"))
run_peer(script, "-inter_coal_time", at("snps"), "29486014", "0.001", at("div"))
run_peer(script, "-poly_sub", at("snps"), at("polysub"))
run_peer(script, "-spect", at("snps"), at("spect"))

inputs <- at(c("div", "polysub", "spect", "snps", "rec"))
ours <- seconds(run_peer(script, "-T2", 100, inputs, "none", at("out")))
tests <- nrow(sites) - 200
stopifnot(nrow(fread(at("out"))) == tests)
report("-T2, chromosome 22, whole process", ours, tests * ballet_site_seconds(sites))
