source(file.path("..", "..", "tests", "testthat", "helper-outgroup.R"), local = TRUE)

test_that("a human-chicken AXT file gives what plain R does", {
  file <- shared_file("data", "formats", "chr4.hg19.galGal3.first200.net.axt")
  expect_identical(unpack_outgroup(read_outgroup(file)), plain_axt(file))
})

test_that("MAF files give what plain R does, for every pair of species", {
  file <- shared_file("data", "formats", "in_hg38_vs_rheMac10_1.maf")
  expect_identical(unpack_outgroup(read_outgroup(file)), plain_maf(file, "hg38", "rheMac10"))

  file <- shared_file("data", "formats", "chr22.test.maf")
  apes <- c("hg38", "panPan2", "panTro6", "gorGor5", "ponAbe3")
  for (ingroup in apes) {
    for (species in setdiff(apes, ingroup)) {
      read <- suppressMessages(read_outgroup(file, species = species, ingroup = ingroup))
      expect_identical(unpack_outgroup(read), plain_maf(file, ingroup, species))
    }
  }
})

test_that("the chimpanzee's differences are read whole", {
  file <- shared_file("data", "chr22", "chimp_differences.tsv.gz")
  plain <- utils::read.table(file, colClasses = c("character", "numeric", "character", "character"))
  track <- read_outgroup(file)$tracks[["22"]]
  expect_identical(track$pos, plain$V2)
  expect_identical(c("a", "c", "g", "t")[as.integer(track$ingroup) + 1], tolower(plain$V3))
  expect_identical(c("a", "c", "g", "t")[as.integer(track$outgroup) + 1], tolower(plain$V4))
})

test_that("the 1000 Genomes panel and a list with commas give their samples", {
  file <- shared_file("data", "integrated_call_samples_v3.20130502.ALL.panel")
  panel <- utils::read.table(file, header = TRUE)
  chosen <- balletr:::choose_samples(file, panel$sample, c("CEU", "AFR"))
  expect_identical(chosen, panel$sample[panel$pop == "CEU" | panel$super_pop == "AFR"])

  file <- shared_file("data", "formats", "yri_samples_comma_separated.txt")
  listed <- scan(file, "", sep = ",", quiet = TRUE)
  expect_identical(balletr:::choose_samples(file, panel$sample), listed)
})
