# Reads what write_background() wrote. Every version of the format stays readable.

saved_columns <- c(field = "text", n = "integer", count = "integer", value = "number")

is_saved_background <- function(layout) {
  "balletr_background" %in% unlist(c(layout$header, layout$rows)) ||
    length(saved_layout(layout$file)$found) == length(saved_columns)
}

saved_layout <- function(file) {
  suppressMessages(table_layout(file, as.list(stats::setNames(nm = names(saved_columns)))))
}

read_saved_background <- function(layout, folded, divergence) {
  part <- read_saved_rows(layout)
  file <- layout$file
  rows <- part$table
  value <- function(field) if (field %in% rows$field) rows$value[rows$field == field]
  if (!is.null(folded) && folded != value("folded")) {
    fail("{.arg folded} is {folded}, but '{file}' has {if (folded) 'derived' else 'minor'} counts.")
  }
  saved_c <- grep("^C_", rows$field, value = TRUE)
  if (length(saved_c) > 1) fail("File '{file}' gives C twice.")
  method <- if (is.null(divergence)) sub("C_", "", saved_c) else "given"
  if (length(saved_c)) divergence <- divergence %||% value(saved_c)
  background <- if ("sites" %in% rows$field) {
    folded <- value("folded") == 1
    classes <- saved_classes(keep_rows(part, which(rows$field == "sites")), folded)
    new_background(classes, folded, value("sequence_length"), value("Ne"), value("mu"), divergence)
  } else {
    config_background(saved_sizes(rows, file), divergence)
  }
  if (length(method)) background$method <- method
  if (value("nominal") == 1) background$file <- file
  background
}

# A later version may have other columns, so this looks only for the name and a number beside it.
check_background_version <- function(layout) {
  row <- Find(function(row) "balletr_background" %in% row, c(list(layout$header), layout$rows))
  version <- suppressWarnings(as.numeric(row[looks_numeric(row)][1]))
  if (isTRUE(version > background_version)) {
    fail(c(
      "File '{layout$file}' is in version {version} of the background format, but this balletr
       reads only up to version {background_version}.",
      i = "Update balletr."
    ))
  }
}

read_saved_rows <- function(layout) {
  file <- layout$file
  check_background_version(layout)
  layout <- saved_layout(file)
  require_columns(layout, names(saved_columns))
  part <- read_columns(layout, layout$found, saved_columns, optional = c("n", "count"))
  rows <- part$table
  if (!identical(rows$value[rows$field == "end"], nrow(rows) - 1)) {
    fail(c(
      "File '{file}' is truncated or has been edited.",
      i = "It must close with a row 'end' that counts the others, of which it has
           {commas(sum(rows$field != 'end'))}."
    ))
  }
  check_saved_rows(part, file)
  refuse_grouped_counts(part, layout)
  part
}

# The column also holds fractions, so the table reader takes 3,000 sites for three.
refuse_grouped_counts <- function(part, layout) {
  text <- read_columns(layout, layout$found["value"], c(value = "text"))$table$value
  is_count <- part$table$field %in% c("sites", "total", "sequence_length")
  refuse_rows(
    part, is_count & grepl("^[1-9][0-9]{0,2}[.,][0-9]{3}$", text),
    "has a number of sites with a thousands separator, which could be a decimal mark"
  )
}

check_saved_rows <- function(part, file) {
  rows <- part$table
  flags <- c("folded", "nominal")
  by_size <- c("sites", "total", "polymorphic", "substitutions")
  single <- c(
    "balletr_background", "C_given", "C_diversity", "C_length", "sequence_length", "Ne", "mu"
  )
  refuse_rows(part, !rows$field %in% c(flags, by_size, single, "end"), "has an unknown field")
  refuse_rows(
    part, is.na(rows$n) == rows$field %in% by_size | is.na(rows$count) == (rows$field == "sites"),
    "has an n or a count that does not suit its field"
  )
  refuse_rows(part, duplicated(paste(rows$field, rows$n, rows$count)), "repeats an earlier row")
  is_flag <- rows$field %in% flags
  refuse_rows(part, is_flag & !rows$value %in% 0:1, "has a value other than 0 or 1")
  refuse_rows(part, !is_flag & !(is.finite(rows$value) & rows$value > 0), "needs a value above 0")
  refuse_sizes(part)
  missing <- setdiff(c(single[1], flags), rows$field)
  if (length(missing)) fail("File '{file}' has no row {some_of(missing)}.")
}

saved_classes <- function(part, folded) {
  rows <- part$table
  possible <- if (folded) 2 * rows$count <= rows$n else rows$count <= rows$n & rows$count > 0
  refuse_rows(part, !possible | rows$count < 0, "has a count that its sample size does not allow")
  tally_classes(rows$n, rows$count, rows$value)
}

saved_sizes <- function(rows, file) {
  n <- sort(unique(rows$n))
  fields <- c(sites = "total", polymorphic = "polymorphic", substitutions = "substitutions")
  keys <- paste(rows$field, rows$n)
  sizes <- lapply(fields, function(field) rows$value[match(paste(field, n), keys)])
  if (!length(n) || anyNA(unlist(sizes))) fail("File '{file}' lacks some of its numbers of sites.")
  setDT(c(list(n = n), sizes))
}
