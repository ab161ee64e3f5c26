# The first half of the shared table reader: a table's layout, from its first lines.

# The form in which column names are compared: "Genetic_Map(cM)" is "geneticmapcm".
name_key <- function(name) tolower(gsub("[^A-Za-z0-9]", "", as_utf8(name)))

looks_numeric <- function(text) {
  grepl("^[-+]?[.,]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?$", text, useBytes = TRUE)
}

# `synonyms` gives each known column's names as name_key() spells them, the preferred ones first.
# `comments` holds the characters that start a comment. With `titles = FALSE`, a file without a
# known header has data from its first line. `last_line` ends the table, as "##FASTA" does.
#
# The result is for read_columns(). Callers choose the columns from its parts:
#   header  the names in the file, known or not, or NULL
#   found   the field of each known column, by name
#   width   the number of fields
#   rows    the first rows, each a character vector; `lines` has their line numbers
table_layout <- function(file, synonyms = list(), comments = "#", titles = TRUE, last_line = "") {
  top <- with_text(file, function(source) cpp_table_head(source, comments, 100L), 2^14)
  if (all(top$comment)) fail("File '{file}' is empty: it has no rows of data.")
  top$fields <- cpp_split_fields(top$text, top$separator)
  numeric <- numeric_fields(top$fields[!top$comment])
  header <- find_header(top, synonyms, numeric)
  if (is.null(header) && titles) header <- find_unknown_header(top, numeric)
  start <- if (is.null(header)) first_row(top, if (titles) numeric) else header$index + 1L
  is_row <- !top$comment & seq_along(top$line) >= start
  if (!any(is_row)) fail("File '{file}' has a header but no rows of data.")
  tell_titles(top, setdiff(which(!top$comment & !is_row), header$index), file)
  rows <- top$fields[is_row]
  names <- with_row_names(header$names, rows)
  list(
    file = file, separator = top$separator, comments = comments, last_line = last_line,
    first_line = top$line[is_row][1], raw_header = as.character(header$names),
    header = if (length(names)) as_utf8(names), found = match_names(names, synonyms, file),
    width = if (length(names)) length(names) else commonest(lengths(rows)),
    rows = lapply(rows, as_utf8), lines = top$line[is_row]
  )
}

commonest <- function(x) {
  values <- unique(x)
  values[which.max(tabulate(match(x, values)))]
}

# The fields that hold a number in most of the rows that hold any.
numeric_fields <- function(rows) {
  is_number <- looks_numeric(unlist(rows))
  with_numbers <- unique(rep(seq_along(rows), lengths(rows))[is_number])
  which(tabulate(sequence(lengths(rows))[is_number]) > length(with_numbers) / 2)
}

# The first line with a number where the table has numbers. A faulty first row is thus no title.
first_row <- function(top, numeric, rule = any) {
  for (i in which(!top$comment)) {
    if (rule(looks_numeric(top$fields[[i]][numeric]))) {
      return(i)
    }
  }
  which(!top$comment)[1]
}

# The line above the data with the most known names. Of equals, the last wins.
find_header <- function(top, synonyms, numeric) {
  is_data <- function(fields) length(numeric) && all(looks_numeric(fields[numeric]))
  width <- commonest(rev(lengths(top$fields[!top$comment])))
  best <- NULL
  for (i in seq_along(top$line)) {
    if (!top$comment[i] && is_data(top$fields[[i]])) break
    header <- as_header(top, i, unlist(synonyms), width)
    if (header$known >= max(min(2, width), best$known) && may_replace(best, header, top)) {
      best <- header
    }
  }
  best
}

# A header that comes again is a repeat, and a comment never outranks a line of the table.
may_replace <- function(best, header, top) {
  is.null(best) || top$comment[best$index] && !top$comment[header$index] ||
    header$known > best$known && top$comment[best$index] >= top$comment[header$index]
}

# Some headers have spaces above rows with tabs. A comment counts only if it is as wide as the rows.
as_header <- function(top, i, known, width) {
  text <- top$text[i]
  if (top$comment[i]) text <- sub("^ *(\"?)[#!]+ *", "\\1", text, useBytes = TRUE)
  names <- cpp_split_fields(text, top$separator)[[1]]
  if (length(names) < width) {
    words <- cpp_split_fields(text, " ")[[1]]
    if (length(words) == width) names <- words
  }
  fits <- !top$comment[i] || length(names) == width
  list(index = i, names = names, known = if (fits) sum(unique(name_key(names)) %in% known) else 0)
}

# Words just above numbers, and as many, are a header even if none is known.
find_unknown_header <- function(top, numeric) {
  first <- first_row(top, numeric)
  above <- utils::tail(which(!top$comment[seq_len(first - 1L)]), 1)
  if (length(above) && length(top$fields[[above]]) == length(top$fields[[first]])) {
    list(index = above, names = top$fields[[above]])
  }
}

# write.table() gives its column of row names no name.
with_row_names <- function(names, rows) {
  first <- vapply(rows, `[`, "", 1L)
  unnamed <- length(names) && all(lengths(rows) == length(names) + 1L) &&
    identical(first, as.character(seq_along(rows)))
  if (unnamed) c("", names) else names
}

match_names <- function(names, synonyms, file) {
  keys <- name_key(as.character(names))
  found <- vapply(synonyms, function(known) match(intersect(known, keys)[1], keys), 0L)
  found <- found[!is.na(found)]
  twice <- found[keys[found] %in% keys[duplicated(keys)]]
  if (length(twice)) fail("The header of '{file}' has '{as_utf8(names[twice[1]])}' twice.")
  found
}

tell_titles <- function(top, titles, file) {
  if (length(titles)) {
    inform("Skipped {counted(length(titles), 'line')} above the table in '{file}', starting with
            '{strtrim(trimws(as_utf8(top$text[titles[1]])), 60)}'.")
  }
}
