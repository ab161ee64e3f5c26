files <- shared_file("data", c("chr22/eur.chr22.vcf.gz", "abo/abo.vcf.gz"))

for (file in files) {
  test_that(paste("Tajima's D equals vcftools' on", basename(file)), {
    sites <- suppressMessages(suppressWarnings(read_vcf_sites(file, hwe = 0)))
    # vcftools keeps records that the reader drops, such as indels, so it is given the same sites.
    kept <- withr::local_tempfile()
    writeLines(sprintf("%s\t%.0f", sites$chrom, sites$pos), kept)
    # Its bins start at multiples of their width. An odd width gives each a middle base.
    reach <- 5000
    theirs <- withr::with_tempdir(utils::read.delim(text = system2("vcftools", shQuote(c(
      "--gzvcf", file, "--positions", kept, "--remove-indels", "--stdout",
      "--TajimaD", 2 * reach + 1
    )), stdout = TRUE, stderr = FALSE)))
    expect_warning(
      ours <- scan_balancing(
        sites, "TajimaD",
        window_bp = 2 * reach, positions = theirs$BIN_START + reach
      ),
      "few singletons"
    )
    expect_identical(ours$n_polymorphic, theirs$N_SNPS)
    expect_identical(is.na(ours$score), is.na(theirs$TajimaD))
    difference <- abs(ours$score - theirs$TajimaD)
    message(sum(!is.na(difference)), " windows differ by at most ", max(difference, na.rm = TRUE))
    # vcftools prints six significant digits.
    expect_lte(max(difference / abs(ours$score), na.rm = TRUE), 5e-6)
  })
}
