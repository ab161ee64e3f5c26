chr22 <- function(file) shared_file("data", "chr22", file)
quietly <- function(code) suppressMessages(suppressWarnings(code))

test_that("the chromosome 22 files give the reference sites", {
  expect_warning(
    sites <- suppressMessages(read_vcf_sites(
      chr22("eur.chr22.vcf.gz"), chr22("nine_ceu.txt"),
      read_outgroup(chr22("chimp_differences.tsv.gz")),
      mask = chr22("callable.bed"), hwe = 0
    )),
    "filtered by frequency"
  )
  expected <- read_sites(shared_file("reference", "chr22", "snps.txt.gz"), chrom = "chr22")
  expect_identical(lapply(sites, identity), lapply(expected, identity))
  expect_equal(estimate_background(sites)$divergence, 11.927911, tolerance = 1e-7)
})

for (file in c(chr22("eur.chr22.vcf.gz"), shared_file("data", "abo", "abo.vcf.gz"))) {
  test_that(paste("counts and p-values equal bcftools' and vcftools' on", basename(file)), {
    tool <- function(name, ...) system2(name, shQuote(c(...)), stdout = TRUE, stderr = FALSE)
    tagged <- withr::local_tempfile(fileext = ".vcf")
    # bcftools needs an index to accept a chromosome that the header does not declare.
    indexed <- withr::local_tempfile(fileext = ".vcf.gz")
    system2("bgzip", input = readLines(file), stdout = indexed)
    tool("tabix", "-p", "vcf", indexed)
    tool("bcftools", "+fill-tags", indexed, "-o", tagged, "--", "-t", "AC,AN")
    theirs <- utils::read.delim(header = FALSE, col.names = c("pos", "ac", "an"), text = tool(
      "bcftools", "query", "-i", "TYPE='snp' && N_ALT=1", "-f", "%POS\t%AC\t%AN\n", tagged
    ))
    sites <- quietly(read_vcf_sites(file, hwe = 0))
    both <- merge(sites, theirs[!theirs$pos %in% theirs$pos[duplicated(theirs$pos)], ], by = "pos")
    expect_gt(nrow(both), 0.95 * nrow(theirs))
    expect_equal(both$minor, pmin(both$ac, both$an - both$ac))
    expect_equal(both$n, both$an)

    hardy <- utils::read.delim(text = tool("vcftools", "--gzvcf", file, "--hardy", "--stdout"))
    hardy <- hardy[hardy$POS %in% both$pos & !hardy$POS %in% hardy$POS[duplicated(hardy$POS)], ]
    counts <- utils::read.table(text = hardy[[3]], sep = "/")
    p <- mapply(cpp_excess_heterozygotes, counts[[1]], counts[[2]], counts[[3]])
    expect_lt(max(abs(p - hardy$P_HET_EXCESS) / pmax(p, 1e-290)), 1e-5)
    for (level in c(1e-4, 0.05)) {
      kept <- quietly(read_vcf_sites(file, hwe = level))
      expect_equal(hardy$POS %in% kept$pos, hardy$P_HET_EXCESS >= level)
    }
  })
}
