#' Read genes
#'
#' Reads a gene annotation and keeps the longest transcript of each gene, as DeGiorgio, Lohmueller
#' and Nielsen (2014) do. The annotation must be on the same assembly as the sites.
#'
#' @section Formats:
#' | `format` | Input | First base | Name of the gene |
#' |---|---|---|---|
#' | `"genePred"`, `"refGene"` | With or without `bin` and a header | 0 | `name2`, else `name` |
#' | `"refFlat"` | Its first six columns are enough | 0 | `geneName` |
#' | `"gtf"` | Exon or CDS rows are enough | 1 | `gene_name`, `gene`, else `gene_id` |
#' | `"gff3"` | Ensembl, GENCODE, NCBI, UCSC | 1 | `gene_name`, `Name`, `gene`, else the ID |
#' | `"bed"` | 3 to 12 columns | 0 | The fourth column, else the position |
#' | `"table"` | A header with `gene`, `chrom`, `start`, `end` | 1 | `gene` |
#'
#' A data frame is read as a table, and so is a GRanges, whose names can stand for `gene`. The
#' result, once written to a file, reads back as a table.
#'
#' @section Genes with several copies:
#' Length is the span on the genome, introns included. Of transcripts of one length, the first by
#' position and then by name is kept. A symbol on several chromosomes keeps one row on each. Of
#' copies on one chromosome the longest is kept; copies are never joined.
#'
#' A copy on an alternative haplotype or a patch is dropped, and counted, if its symbol is also on
#' another kind of sequence. These are known by their names, such as `chr6_cox_hap2`, `*_alt`,
#' `*_fix`, `CHR_*`, `HSCHR*` and `*_PATCH`. Scaffolds named only by an accession (`NT_*`, `NW_*`,
#' `GL000250.2`) are treated in the same way.
#'
#' @section NCBI accessions:
#' NCBI's files name chromosomes by accessions such as `NC_000022.10`, which do not match `chr22`
#' or `22`. The `region` rows of a GFF3 file give the usual names, and these are used. For other
#' files, take the columns `RefSeq-Accn` and `Sequence-Name` of the assembly report
#' (`*_assembly_report.txt`, beside the annotation) and pass them as
#' `chrom_names = setNames(sequence_name, refseq_accn)`.
#'
#' @param file The path of a file, which may be compressed; or a data frame or a GRanges.
#' @param format One of the formats below, or `"auto"` to tell it from the content.
#' @param span `"transcript"` for the whole transcript, or `"coding"` for the span from the start
#'   codon to the stop codon, both included. Then the longest coding span is kept, and non-coding
#'   genes are left out and counted.
#' @param chrom_names New names for chromosomes, as in `c(NC_000022.10 = "chr22")`.
#' @param ... Must be empty.
#' @return A data.table with `gene`, `chrom`, `start` and `end` (1-based and inclusive), `strand`
#'   and `transcript`, in order of chromosome and start. An unknown strand or transcript is `NA`.
#' @examples
#' file <- tempfile()
#' writeLines(c(
#'   "ALPHA\tT1\tchr2\t+\t999\t5000\t1199\t4000",
#'   "ALPHA\tT2\tchr2\t+\t999\t8000\t1199\t3000",
#'   "BETA\tT3\tchr1\t-\t199\t700\t700\t700"
#' ), file)
#' read_genes(file)
#' read_genes(file, span = "coding")
#' @export
read_genes <- function(file, format = "auto", span = c("transcript", "coding"), ...,
                       chrom_names = NULL) {
  check_no_dots(...)
  formats <- c("auto", "genePred", "refGene", "refFlat", "gtf", "gff3", "bed", "table")
  format <- check_choice(format, formats)
  coding <- !missing(span) && check_choice(span, c("transcript", "coding")) == "coding"
  check_chrom_names(chrom_names)
  if (is.data.frame(file) || inherits(file, "GRanges")) {
    rows <- frame_genes(file, "file")
  } else {
    rows <- file_transcripts(check_gene_file(file, "file"), format, coding)
  }
  rows$chrom <- one_spelling(renamed_chroms(rows$chrom, chrom_names, attr(rows, "accessions")))
  rows <- without_alternative_copies(rows)
  longest_transcripts(if (coding) coding_spans(rows) else rows)
}

# What users pass as genes. A data frame keeps all its rows, in their order.
as_genes <- function(genes, arg = rlang::caller_arg(genes)) {
  force(arg)
  if (is.data.frame(genes)) {
    return(frame_genes(genes, arg))
  }
  read_genes(if (inherits(genes, "GRanges")) genes else check_gene_file(genes, arg))
}

check_gene_file <- function(file, arg) {
  if (!rlang::is_string(file) || !nzchar(file)) {
    fail("{.arg {arg}} must be the path of one file, a data frame or a GRanges, not
          {describe(file)}.")
  }
  file
}

check_chrom_names <- function(chrom_names) {
  old <- rlang::names2(chrom_names)
  usable <- is.character(chrom_names) && !anyNA(chrom_names) && all(nzchar(c(old, chrom_names)))
  if (!is.null(chrom_names) && (!usable || anyDuplicated(old))) {
    fail("{.arg chrom_names} must give one new name for each old one, as in
          {.code c(NC_000022.10 = \"chr22\")}, not {describe(chrom_names)}.")
  }
}

# The user's names outrank those that the file gives for its `accessions`.
renamed_chroms <- function(chrom, chrom_names, accessions) {
  old <- unique(chrom)
  own <- unname(c(character(), accessions)[old])
  new <- data.table::fcoalesce(own, old)
  given <- data.table::fcoalesce(
    match_chrom(old, names(chrom_names)), match_chrom(new, names(chrom_names))
  )
  if (length(chrom_names) && all(is.na(given))) {
    fail("{.arg chrom_names} renames {some_of(names(chrom_names))}, but the genes are on
          {some_of(old)}.")
  }
  new[!is.na(given)] <- chrom_names[given[!is.na(given)]]
  told <- which(!is.na(own) & is.na(given))
  if (length(told)) {
    inform("Renamed {counted(length(told), 'chromosome')} as the file's region rows say, starting
            with '{old[told[1]]}' to '{new[told[1]]}'.")
  }
  new[match(chrom, old)]
}

is_alternative <- function(chrom) {
  signs <- c(
    "_(hap[0-9]+|alt|fix|patch)$", "^(CHR_)?(HSCHR|MMCHR|[HM]G[0-9]+_)", "^CHR_.*_", "^N[TW]_[0-9]",
    "^(GL|JH|K[BEINQVZ]|M[LU])[0-9]{6}[.][0-9]+$"
  )
  names <- unique(chrom)
  chrom %in% names[grepl(paste(signs, collapse = "|"), names, ignore.case = TRUE)]
}

without_alternative_copies <- function(rows) {
  alternative <- is_alternative(rows$chrom)
  spare <- alternative & rows$gene %in% rows$gene[!alternative]
  if (any(spare)) {
    copies <- unique(rows[spare], by = c("gene", "chrom"))
    inform(paste(
      "Dropped", counted(nrow(copies), "gene copy", "gene copies"), "on alternative haplotypes or
      patches, such as '{copies$chrom[1]}', in favour of the primary ones."
    ))
  }
  rows[!spare]
}

coding_spans <- function(rows) {
  if (is.null(rows$cds_start)) {
    fail(c(
      "{.code span = \"coding\"} needs coding positions, and this input has no columns for them.",
      i = "They are in whole genePred and refFlat files, GTF, GFF3, and BED of 8 or more columns."
    ))
  }
  coding <- !is.na(rows$cds_start)
  if (!any(coding)) fail("{.code span = \"coding\"} leaves nothing: no gene has a coding region.")
  left_out <- setdiff(rows$gene, rows$gene[coding])
  if (length(left_out)) inform("Left out {counted(length(left_out), 'non-coding gene')}.")
  rows$start <- rows$cds_start
  rows$end <- rows$cds_end
  rows[coding]
}

longest_transcripts <- function(rows) {
  best <- order(rows$start - rows$end, rows$start, rows$transcript, rows$strand, method = "radix")
  rows <- unique(rows[best], by = c("gene", "chrom"))
  chroms <- unique(rows$chrom)
  place <- match(rows$chrom, chroms[natural_order(chroms)])
  sorted <- order(place, rows$start, rows$end, rows$gene, method = "radix")
  columns <- c("gene", "chrom", "start", "end", "strand", "transcript")
  setDT(lapply(as.list(rows)[columns], `[`, sorted))[]
}
