# What GTF and GFF3 share: rows of features, their attributes, and transcripts made of pieces.

# Returns chrom, type, start, end, strand, text (the attributes) and line; the attribute "file"
# completes a row's place.
read_features <- function(layout) {
  fields <- c(chrom = 1L, type = 3L, start = 4L, end = 5L, strand = 7L, text = 9L)
  types <- stats::setNames(c("text", "text", "whole", "whole", "text", "text"), names(fields))
  layout$width <- 9L
  layout$header <- NULL
  part <- read_columns(layout, fields, types, optional = c("strand", "text"), ragged = TRUE)
  rows <- part$table
  rows$line <- part$line(gene_intervals(part, first = 1)$row)
  rows$strand <- gene_strands(part)
  if (any(lengths(layout$rows) > 9)) rows$text <- whole_attributes(layout, rows$line)
  setattr(rows, "file", layout$file)
}

# Where the separator also occurs within the attributes, they are the rest of the line.
whole_attributes <- function(layout, lines) {
  gap <- if (layout$separator == " ") "\\s" else layout$separator
  repeats <- if (layout$separator == " ") "+" else ""
  layout$separator <- "\n"
  part <- read_columns(layout, c(text = 1L), c(text = "text"), optional = "text", ragged = TRUE)
  text <- part$table$text[match(lines, part$line(seq_len(nrow(part$table))))]
  sub(sprintf("^(?:[^%s]*%s%s){8}", gap, gap, repeats), "", text, perl = TRUE)
}

fail_feature <- function(features, line, problem) {
  fail("{sentence_case(line_of(line, attr(features, 'file')))} {problem}.")
}

# The value of the first of `keys` that each text has. `pattern` captures the value of key "%s".
first_attribute <- function(text, keys, pattern) {
  value <- rep(NA_character_, length(text))
  for (key in keys) {
    open <- which(is.na(value) & !is.na(text))
    found <- regexpr(sprintf(pattern, key), text[open], perl = TRUE)
    from <- attr(found, "capture.start")
    value[open] <- substring(text[open], from, from + attr(found, "capture.length") - 1L)
    value[value %in% ""] <- NA
  }
  value
}

is_coding_piece <- function(type) type %in% c("CDS", "cds", "start_codon", "stop_codon")

is_piece <- function(type) {
  types <- unique(type)
  is_coding_piece(type) | type %in% types[grepl("exon$|utr$", types, ignore.case = TRUE)]
}

# One row for each group, which reaches from the group's first base to its last.
joined_pieces <- function(pieces, by) {
  last <- order(pieces$end, decreasing = TRUE)
  first <- order(pieces$start)
  joined <- unique(pieces[first], by = by)
  joined$end <- unique(pieces[last], by = by)[joined, on = by]$end
  joined
}

# Gives each transcript the span of the coding pieces with its `chrom` and `id`. Copies of a
# transcript may share an id, so the pieces must also lie on it.
with_coding_spans <- function(rows, pieces) {
  rows$cds_start <- rows$cds_end <- rep(NA_real_, nrow(rows))
  coding <- is_coding_piece(pieces$type)
  owners <- data.table(
    chrom = rows$chrom, id = rows$id, from = rows$start, to = rows$end, owner = seq_len(nrow(rows))
  )
  pieces <- pieces[coding, c("chrom", "id", "start", "end")]
  pairs <- owners[pieces, on = c("chrom", "id"), nomatch = NULL, allow.cartesian = TRUE]
  on_it <- pairs$start <= pairs$to & pairs$end >= pairs$from
  spans <- joined_pieces(pairs[on_it], "owner")
  rows$cds_start[spans$owner] <- spans$start
  rows$cds_end[spans$owner] <- spans$end
  rows
}

# The rows of `table` that have no match in `other`.
unmatched_rows <- function(table, other, by) table[!other, on = by]
