# Tables of scores, as the command line writes and reads them.

write_scores <- function(scan, file) {
  columns <- as.list(scan)
  columns$score <- signif(columns$score, 10)
  write_table(setDT(columns), file)
}

read_scores <- function(files) {
  markers <- unique(unlist(lapply(statistics(), `[[`, "marker")))
  known <- stats::setNames(as.list(name_key(markers)), markers)
  synonyms <- c(list(chrom = chrom_synonyms(), pos = c("pos", "position"), score = "score"), known)
  join_tables(lapply(files, function(file) {
    layout <- table_layout(file, synonyms)
    if (is.null(layout$header)) fail("File '{file}' needs a header with chrom, pos and score.")
    require_columns(layout, c("chrom", "pos", "score"))
    types <- c(chrom = "text", pos = "whole", score = "number", lapply(known, function(x) "number"))
    part <- read_columns(layout, layout$found, unlist(types), optional = c("score", markers))
    name_column(part$table$chrom, part$locate)
    part
  }))$table
}
