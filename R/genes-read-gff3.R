# GFF3, where pieces point to transcripts, and transcripts to genes, by their Parent.

gff3_attribute <- function(text, keys) first_attribute(text, keys, "(?:^|;)\\s*%s=([^;]*)")

percent_decoded <- function(text) {
  coded <- grepl("%[0-9A-Fa-f]{2}", text)
  # A percent sign that starts no code, or the code of a zero byte, stands for itself.
  escaped <- gsub("%(?![0-9A-Fa-f]{2})|%(?=00)", "%25", text[coded], perl = TRUE)
  replace(text, coded, as_utf8(vapply(escaped, utils::URLdecode, "", USE.NAMES = FALSE)))
}

gff3_label <- function(id) sub("^(gene|transcript|rna)[-:](?=.)", "", id, perl = TRUE)

# One row for each parent of each feature.
with_parents <- function(rows) {
  parent <- gff3_attribute(rows$text, "Parent")
  if (any(grepl(",", parent, fixed = TRUE))) {
    parents <- strsplit(parent, ",", fixed = TRUE)
    each <- rep(seq_along(parents), lengths(parents))
    rows <- rows[each]
    parent <- unlist(parents)
  }
  rows$parent <- parent
  rows
}

gff3_transcripts <- function(features, coding) {
  piece <- is_piece(features$type)
  pieces <- gff3_pieces(features, features[piece])
  nodes <- with_parents(features[!piece])
  nodes$id <- gff3_attribute(nodes$text, "ID")
  loose <- joined_pieces(unmatched_rows(pieces, nodes, c("chrom", "id")), c("chrom", "id"))
  loose$type <- rep("transcript", nrow(loose))
  loose$parent <- rep(NA_character_, nrow(loose))
  # A piece's own Name is not that of its gene.
  loose$text <- gsub("(^|;)Name=[^;]*", "", loose$text)
  nodes <- rbind(nodes, loose)
  nodes$up <- gff3_find(nodes, nodes$chrom, nodes$parent)
  holder <- gff3_find(nodes, pieces$chrom, pieces$id)
  rows <- gff3_named(features, nodes, seq_len(nrow(nodes)) %in% holder)
  if (coding) rows <- with_coding_spans(rows, pieces)
  setattr(rows, "accessions", gff3_accessions(nodes))
}

# A piece takes the id of what it is part of, which without a Parent is itself.
gff3_pieces <- function(features, rows) {
  rows <- with_parents(rows)
  rows$id <- rows$parent
  alone <- is.na(rows$id)
  rows$id[alone] <- gff3_attribute(rows$text[alone], "ID")
  if (anyNA(rows$id)) fail_feature(features, rows$line[is.na(rows$id)][1], "has no Parent or ID")
  rows
}

gff3_find <- function(nodes, chrom, id) {
  wanted <- data.table(chrom = chrom, id = id)
  replace(nodes[wanted, on = c("chrom", "id"), which = TRUE, mult = "first"], is.na(id), NA)
}

# For each node, the nearest gene among itself and its ancestors.
gff3_genes_above <- function(features, nodes, is_gene) {
  at <- seq_len(nrow(nodes))
  for (step in 1:50) {
    open <- which(!is_gene[at])
    if (!length(open)) {
      return(at)
    }
    at[open] <- nodes$up[at[open]]
  }
  fail_feature(features, nodes$line[open[1]], "has a chain of Parent attributes that does not end")
}

# The transcripts, and the genes that have none. `has_pieces` marks the parents of exons and CDS.
gff3_named <- function(features, nodes, has_pieces) {
  index <- seq_len(nrow(nodes))
  is_rna <- has_pieces | grepl("RNA$|transcript$", nodes$type)
  top_gene <- grepl("gene$", nodes$type) | grepl("^gene:", nodes$id)
  is_gene <- nodes$type == "gene" | (is.na(nodes$parent) & top_gene)
  owner <- gff3_genes_above(features, nodes, is_gene)
  is_transcript <- !is_gene & is_rna & !(is_rna & !is_gene)[nodes$up] %in% TRUE
  is_transcript <- is_transcript | (!is_gene & has_pieces)
  kept <- which(is_transcript | (is_gene & !index %in% owner[is_transcript]))
  rows <- nodes[kept]
  rows$gene <- percent_decoded(gff3_symbols(nodes, kept, owner[kept]))
  if (anyNA(rows$gene)) fail_feature(features, rows$line[is.na(rows$gene)][1], "has no Name or ID")
  name <- data.table::fcoalesce(gff3_attribute(rows$text, "transcript_id"), gff3_label(rows$id))
  rows$transcript <- replace(percent_decoded(name), is_gene[kept], NA)
  rows
}

gff3_symbols <- function(nodes, kept, owner) {
  own <- nodes$text[kept]
  data.table::fcoalesce(
    gff3_attribute(nodes$text, c("gene_name", "Name", "gene"))[owner],
    gff3_attribute(own, c("gene_name", "gene", "geneName")),
    gff3_attribute(nodes$text[owner], "gene_id"), gff3_label(nodes$id[owner]),
    gff3_attribute(own, c("gene_id", "geneID")), gff3_label(nodes$parent[kept]),
    gff3_attribute(own, "Name"), gff3_label(nodes$id[kept])
  )
}

# New names by accession. Scaffolds also say which chromosome they belong to, but have positions of
# their own, so only whole chromosomes are renamed.
gff3_accessions <- function(nodes) {
  is_region <- nodes$type == "region" & grepl("^[A-Z]{1,2}_?[A-Z]*[0-9]{5,}", nodes$chrom)
  regions <- nodes[is_region]
  genome <- gff3_attribute(regions$text, "genome")
  name <- percent_decoded(gff3_attribute(regions$text, "chromosome"))
  whole <- genome %in% "chromosome" | (is.na(genome) & startsWith(regions$chrom, "NC_"))
  name[!whole | name %in% "Unknown"] <- NA
  name[genome %in% "mitochondrion"] <- "MT"
  name <- stats::setNames(name, regions$chrom)[!is.na(name)]
  name <- name[!duplicated(names(name))]
  name[!name %in% name[duplicated(name)]]
}
