# What GTF and GFF3 share: rows of features, their attributes, and transcripts made of pieces.

# Returns chrom, type, start, end, strand, text (the attributes) and line; the attribute "file"
# completes a row's place. Text that matches the pattern `unused` is left out.
read_features <- function(layout, unused = NULL) {
  layout$width <- 9L
  layout$header <- NULL
  part <- feature_columns(layout, unused)
  rows <- part$table
  rows$line <- part$line(gene_intervals(part, first = 1)$row)
  rows$strand <- gene_strands(part)
  if (any(lengths(layout$rows) > 9)) rows$text <- whole_attributes(layout, rows$line)
  setattr(rows, "file", layout$file)
}

# As read_columns(), but unused text never becomes part of a string. In Ensembl's files that is
# most of a gigabyte. A match that two chunks share is missed, which does no harm.
feature_columns <- function(layout, unused) {
  fields <- c(chrom = 1L, type = 3L, start = 4L, end = 5L, strand = 7L, text = 9L)
  labels <- names(fields)
  codes <- ifelse(labels %in% c("start", "end"), 2L, 0L)
  optional <- labels %in% c("strand", "text")
  layout$ragged <- TRUE
  decode <- function(text) tell_code_page(text, layout$file)
  read <- with_text(layout$file, function(source) {
    shorter <- function() without_matches(source(), unused)
    cpp_table_rows(shorter, layout, labels, fields - 1L, codes, optional, decode)
  })
  if (!length(read$rows)) fail("File '{layout$file}' has no rows of data.")
  table <- setDT(stats::setNames(read$columns, labels))
  c(list(table = table), row_places(read$rows, read$lines, layout$file))
}

without_matches <- function(bytes, pattern) {
  # No string can hold a zero byte, which the table reader reports.
  if (is.null(pattern) || length(grepRaw(as.raw(0), bytes, fixed = TRUE))) {
    return(bytes)
  }
  charToRaw(gsub(pattern, "", rawToChar(bytes), perl = TRUE, useBytes = TRUE))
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
