# Needs a Slurm queue whose nodes see the working directory and have balletr installed.

test_that("Slurm jobs give the results of one process", {
  skip_if_not(nzchar(Sys.which("sbatch")), "Slurm is not installed")
  skip_if_not(system2("sinfo", stdout = FALSE, stderr = FALSE) == 0, "Slurm is not running")
  skip_if_not_installed("future.batchtools")
  folder <- withr::local_tempdir(tmpdir = getwd())
  withr::local_options(future.cache.path = folder)
  files <- file.path(folder, c("1.vcf", "2.vcf"))
  for (chrom in 1:2) {
    writeLines(gsub(" ", "\t", c(
      "##fileformat=VCFv4.2", "#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b",
      paste(chrom, 1:30 * 10, ". A G . PASS . GT 0/1", c("0/0", "1/1", "./."))
    )), files[chrom])
  }
  outgroup <- read_outgroup(data.frame(chrom = 1:2, pos = 55, ingroup = "A", outgroup = "G"))
  mask <- data.frame(chrom = 1:2, start = 1, end = c(200, 250))
  run <- function() {
    sites <- simulate_sites(2, seed = 1)
    list(
      sites, suppressMessages(scan_balancing(sites)),
      read_vcf_sites(files, outgroup = outgroup, mask = mask)
    )
  }
  expected <- run()
  old <- future::plan(future.batchtools::batchtools_slurm)
  withr::defer(future::plan(old))
  expect_identical(run(), expected)
})
