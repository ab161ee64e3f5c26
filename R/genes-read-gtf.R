# GTF, where every row names its transcript and its gene.

gtf_attribute <- function(text, keys) {
  first_attribute(text, keys, "(?:^|;)\\s*%s\\s+(?|\"([^\"]*)\"|([^\\s;\"]+))")
}

# Runs of attributes that are never read.
gtf_unused <- paste0(
  ";\\K(?: (?!(?:gene(?:_id|_name|_symbol)?|transcript_id|exon_number) )",
  "\\w++ \"[^\";\\t\\r\\n]*+\";)++"
)

gtf_transcripts <- function(layout, coding) {
  features <- read_features(layout, gtf_unused)
  used <- features$type %in% c("transcript", "mRNA") | is_piece(features$type)
  rows <- features[used]
  rows$id <- gtf_attribute(rows$text, c("transcript_id", "gene_id"))
  if (anyNA(rows$id)) {
    fail_feature(features, rows$line[is.na(rows$id)][1], "has no transcript_id or gene_id")
  }
  piece <- is_piece(rows$type)
  whole <- rows[!piece]
  loose <- unmatched_rows(rows[piece], whole, c("chrom", "id"))
  is_gene <- features$type == "gene"
  genes <- features[is_gene]
  transcripts <- gtf_named(rbind(whole, gtf_assembled(loose)), genes)
  if (coding) transcripts <- with_coding_spans(transcripts, rows)
  bare <- unmatched_rows(gtf_named(genes, genes), transcripts, c("chrom", "gene_id"))
  bare$transcript <- rep(NA_character_, nrow(bare))
  rows <- rbind(transcripts, bare, fill = TRUE)
  if (anyNA(rows$gene)) fail_feature(features, rows$line[is.na(rows$gene)][1], "has no gene_id")
  rows
}

# Transcripts that have no row of their own. Exon numbers that come again show copies under one id.
gtf_assembled <- function(pieces) {
  by <- c("chrom", "id", "strand", "gene_id")
  pieces$gene_id <- gtf_attribute(pieces$text, "gene_id")
  is_exon <- pieces$type == "exon"
  exons <- setorderv(unique(pieces[is_exon], by = c(by, "start")), "start")
  exons$number <- gtf_attribute(exons$text, "exon_number")
  exons$copy <- replace(data.table::rowidv(exons, c(by, "number")), is.na(exons$number), 1L)
  again <- exons$copy > 1
  single <- unmatched_rows(pieces, exons[again], by)
  copies <- joined_pieces(unmatched_rows(exons, single, by), c(by, "copy"))
  joined <- rbind(joined_pieces(single, by), copies, fill = TRUE)
  joined[, setdiff(names(pieces), "gene_id"), with = FALSE]
}

# Some files give the symbol only on the gene's own row.
gtf_named <- function(rows, genes) {
  symbols <- c("gene_name", "gene", "gene_symbol")
  rows$gene_id <- gtf_attribute(rows$text, "gene_id")
  rows$transcript <- gtf_attribute(rows$text, "transcript_id")
  parent <- match(rows$gene_id, gtf_attribute(genes$text, "gene_id"), incomparables = NA)
  rows$gene <- data.table::fcoalesce(
    gtf_attribute(rows$text, symbols), gtf_attribute(genes$text, symbols)[parent],
    rows$gene_id, rows$transcript
  )
  rows
}
