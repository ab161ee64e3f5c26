# read_vcf_sites() beside bcftools. Needs BALLETR_SHARED, and bcftools, bgzip and tabix on the PATH.
source(system.file("benchmarks", "common.R", package = "balletr"))
data <- file.path(setting("BALLETR_SHARED", "the folder of real data"), "data")

indexed <- function(lines) {
  path <- tempfile(fileext = ".vcf.gz")
  system2("bgzip", input = lines, stdout = path)
  run_peer("tabix", "-p", "vcf", path) # nolint: object_usage_linter.
  path
}

for (name in c("chr22/eur.chr22.vcf.gz", "abo/abo.vcf.gz")) {
  vcf <- indexed(readLines(file.path(data, name)))
  bcf <- tempfile(fileext = ".bcf")
  run_peer("bcftools", "view", "-Ob", "-o", bcf, vcf)
  for (file in c(vcf, bcf)) {
    report(
      paste(basename(name), "as", tools::file_ext(file)),
      seconds(suppressWarnings(read_vcf_sites(file))),
      seconds(run_peer("bcftools", "+fill-tags", "-Ou", file, "--", "-t", "AC,AN,ExcHet"))
    )
  }
}

# Every record but `kept` is invariant, so that records can grow while the sites do not.
made_up <- function(samples, records, kept) {
  calls <- c(strrep("\t0|0", samples), paste0("\t0|1", strrep("\t0|0", samples - 1)))
  columns <- c("#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT")
  path <- tempfile(fileext = ".vcf.gz")
  connection <- gzfile(path, "w", compression = 1)
  on.exit(close(connection))
  header <- paste(c(columns, paste0("s", seq_len(samples))), collapse = "\t")
  writeLines(c("##fileformat=VCFv4.2", header), connection)
  for (rows in split(seq_len(records), seq_len(records) %/% 1e4)) {
    writeLines(
      sprintf("1\t%d\t.\tA\tG\t.\t.\t.\tGT%s", 10L * rows, calls[1 + (rows <= kept)]), connection
    )
  }
  path
}

for (size in list(c(100, 1e5, 1e5), c(1000, 1e5, 1e5), c(100, 1e6, 1e5), c(100, 1e6, 1e6))) {
  added <- added_fresh(read_vcf_sites, made_up(size[1], size[2], size[3]))
  cat(sprintf("%d samples, %d records, %d sites kept: %.0f MB\n", size[1], size[2], size[3], added))
}
