test_that("chromosome 22 reads as it does with read.table()", {
  files <- shared_file("reference", "chr22", "snps.txt.gz")
  files[2] <- shared_file("reference", "chr22", "rec.txt.gz")
  sites <- read_sites(files[1], rec_file = files[2])
  plain <- lapply(files, utils::read.table, header = TRUE)
  expect_equal(nrow(sites), 396797)
  expect_equal(sites$pos, plain[[1]]$position)
  expect_equal(sites$derived, plain[[1]]$n - plain[[1]]$x)
  expect_equal(sites$rho, cumsum(plain[[2]]$rate))
})

test_that("BalLeRMix's folded example is its derived one, folded", {
  example <- function(kind, ...) {
    name <- paste0("Example2_balancing_10MYA_", kind, ".txt")
    suppressMessages(read_sites(shared_file("data", "ballermix", name), ...))
  }
  derived <- example("DAF")
  minor <- example("MAF")
  expect_equal(minor$minor, pmin(derived$derived, derived$n - derived$derived))
  expect_equal(example("MAF_nosub")$minor, minor$minor[minor$minor > 0])
  backwards <- shared_file("data", "ballermix", "Example3_vcf-axt-recmap_ballermix-ready.txt")
  expect_error(read_sites(backwards), "Line 248.*backwards")
})

test_that("published maps read as they do with read.table()", {
  columns <- list(
    "chr22/chr22.b37.gmap.gz" = c(1, 3), "abo/chr9.b37.gmap.gz" = c(1, 3),
    "formats/eagle_map_excerpt.txt" = c(2, 4), "formats/pyrho_map_no_header.txt" = c(2, 4),
    "formats/decode2019_first5rows.tsv" = c(3, 5)
  )
  for (name in names(columns)) {
    path <- shared_file("data", name)
    plain <- utils::read.table(path, header = !grepl("no_header", name))[columns[[name]]]
    map <- read_genetic_map(path)
    expect_equal(nrow(map), nrow(plain) + grepl("decode", name))
    expect_equal(map$cm[match(plain[[1]], map$pos)], plain[[2]])
  }
})
