# Ranges of one chromosome: lists of `start` and `end`, sorted, disjoint and inclusive. NULL stands
# for the whole chromosome.

no_ranges <- list(start = numeric(), end = numeric())

last_position <- 2^52

intersect_ranges <- function(a, b) {
  if (is.null(a) || is.null(b)) {
    return(a %||% b)
  }
  first <- findInterval(a$start - 1, b$end) + 1L
  count <- pmax(findInterval(a$end, b$start) - first + 1L, 0L)
  i <- rep(seq_along(first), count)
  j <- sequence(count, first)
  list(start = pmax(a$start[i], b$start[j]), end = pmin(a$end[i], b$end[j]))
}

invert_ranges <- function(ranges) {
  start <- c(1, ranges$end + 1)
  end <- c(ranges$start - 1, last_position)
  list(start = start[start <= end], end = end[start <= end])
}

# A function that gives the element of a list for a chromosome, however its name is spelled.
by_chrom <- function(parts, otherwise = NULL) {
  force(otherwise)
  table <- list2env(stats::setNames(parts, chrom_key(names(parts))), parent = emptyenv())
  function(chrom) table[[chrom_key(chrom)]] %||% otherwise
}

# The same for a table of chrom, start and end. With no table, every chromosome is whole.
ranges_by_chrom <- function(table) {
  if (is.null(table)) {
    return(function(chrom) NULL)
  }
  rows <- split(seq_len(nrow(table)), table$chrom)
  by_chrom(lapply(rows, function(i) list(start = table$start[i], end = table$end[i])), no_ranges)
}

# Takes strings such as "chr6" and "chr6:29,000,000-34,000,000", or a data frame. Returns a table
# of chrom, start and end.
read_regions <- function(region, arg = rlang::caller_arg(region)) {
  if (!is.character(region)) {
    return(read_mask(region, arg))
  }
  if (!length(region) || anyNA(region)) fail("{.arg {arg}} must be like 'chr6:29000000-34000000'.")
  number <- "([0-9][0-9,]*(?:[.][0-9]+)?(?:[eE][+]?[0-9]+)?)"
  pattern <- paste0("^(.+):\\s*", number, "\\s*-\\s*", number, "\\s*$")
  ranged <- grepl(pattern, region, perl = TRUE)
  part <- function(i) sub(pattern, paste0("\\", i), region[ranged], perl = TRUE)
  table <- data.table(chrom = region, start = 1, end = last_position)
  table$chrom[ranged] <- part(1)
  table$start[ranged] <- as.numeric(gsub(",", "", part(2)))
  table$end[ranged] <- as.numeric(gsub(",", "", part(3)))
  bad <- (!ranged & grepl(":[0-9,]*-|^$", region)) | table$start > table$end
  if (any(bad)) {
    fail("'{region[bad][1]}' in {.arg {arg}} is not a region like 'chr6:29000000-34000000'.")
  }
  table$start <- pmax(ceiling(table$start), 1)
  table$end <- pmin(floor(table$end), last_position)
  merge_intervals(table)
}
