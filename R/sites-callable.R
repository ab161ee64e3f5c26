# The callable length belongs to the rows that it was found with, not to a subset of them.
callable_length <- function(sites) {
  callable <- attr(sites, "callable")
  if (!is.null(callable) && callable[["sites"]] == nrow(sites)) callable[["length"]]
}

# A table in a file keeps its length in a first line, so that it gives the same C as its VCF.
callable_comment <- function(sites) {
  length <- callable_length(sites)
  if (!is.null(length)) sprintf("# callable_bases=%.0f sites=%d", length, nrow(sites))
}

read_callable <- function(files) {
  pattern <- "^# callable_bases=([0-9]+) sites=([0-9]+)"
  counts <- vapply(files, function(file) {
    top <- with_text(file, function(source) cpp_table_head(source, "#", 1L), 2^14)$text
    line <- grep(pattern, top, value = TRUE, useBytes = TRUE)[1]
    as.numeric(regmatches(line, regexec(pattern, line))[[1]][2:3])
  }, c(length = 0, sites = 0))
  if (!anyNA(counts)) rowSums(counts)
}
