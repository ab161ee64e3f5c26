# A VCF from rows of "chrom pos ref alt filter info genotypes...", with samples s1, s2 and so on.
vcf_file <- function(..., format = "GT", env = parent.frame()) {
  skip_if_not(cpp_has_htslib(), "built without htslib")
  text_file(vcf_lines(c(...), format), ".vcf", env = env)
}

vcf_lines <- function(rows, format = "GT") {
  fields <- strsplit(rows, " +")
  samples <- paste0("s", seq_len(length(fields[[1]]) - 6))
  columns <- c("#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT", samples)
  c(
    "##fileformat=VCFv4.2", sprintf("##contig=<ID=%s>", unique(vapply(fields, `[`, "", 1))),
    "##INFO=<ID=AA,Number=1,Type=String,Description=\"\">",
    "##INFO=<ID=END,Number=1,Type=Integer,Description=\"\">", "##FILTER=<ID=low,Description=\"\">",
    "##FORMAT=<ID=GT,Number=1,Type=String,Description=\"\">", paste(columns, collapse = "\t"),
    vapply(fields, function(f) {
      paste(c(f[1:2], ".", f[3:4], ".", f[5:6], format, f[-(1:6)]), collapse = "\t")
    }, "")
  )
}

# The file as bgzipped VCF ("z") or BCF ("b"), with an index.
converted <- function(file, type) {
  skip_if_not(nzchar(Sys.which("bcftools")), "bcftools is not installed")
  path <- tempfile(fileext = if (type == "z") ".vcf.gz" else ".bcf")
  system2("bcftools", shQuote(c("view", paste0("-O", type), "-o", path, file)))
  system2("bcftools", shQuote(c("index", path)))
  path
}

quiet_vcf <- function(...) suppressMessages(read_vcf_sites(...))

# Sites as "pos:count/n".
site_strings <- function(sites) paste0(sites$pos, ":", sites[[3]], "/", sites$n)

dropped <- function(sites) {
  log <- filter_log(sites)
  stats::setNames(log$count, names(vcf_reasons)[match(log$reason, vcf_reasons)])
}

differences <- function(pos, ingroup = "A", outgroup = "G", chrom = "1") {
  read_outgroup(data.frame(chrom, pos, ingroup, outgroup))
}

span <- function(start, end, chrom = "1") data.frame(chrom, start, end)
