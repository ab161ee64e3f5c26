#' Read a genetic map
#'
#' Reads the cumulative genetic positions of a recombination map, for a scan's `map` argument.
#'
#' @section Formats:
#' | `format` | Columns |
#' |---|---|
#' | `"hapmap"` | chromosome, position, cM/Mb, cM; also Eagle's, and pyrho's without a header |
#' | `"impute"` | position, cM/Mb, cM |
#' | `"shapeit"` | `pos chr cM` |
#' | `"plink"` | chromosome, identifier, cM, position, without a header |
#' | `"decode"` | `Chr Begin End cMperMb cM`, where `cM` holds at `End` |
#'
#' Any table with named columns of positions and centimorgans will do. Rates are used only to find
#' the genetic position at the start of a chromosome's first interval in deCODE's form.
#'
#' @section Between and beyond the points:
#' A site between two points of the map gets its genetic position by linear interpolation. Before a
#' chromosome's first point and after its last, the map continues at that chromosome's mean rate:
#' its whole genetic length divided by its whole physical length.
#'
#' @inheritSection read_sites Files
#' @inheritParams read_sites
#' @param ... Not used.
#' @param format The order of the columns in a file without a known header: one of the formats
#'   below, or `"auto"` to tell it from the values.
#' @return A data.table with the columns `chrom`, `pos` and `cm`, sorted by position. A map that
#'   runs backwards is an error.
#' @examples
#' file <- tempfile()
#' writeLines(c("pos chr cM", "1000 22 0", "51000 22 0.04", "90000 22 0.11"), file)
#' read_genetic_map(file)
#' @export
read_genetic_map <- function(file, chrom = NULL, ..., format = "auto") {
  check_no_dots(...)
  check_files(file)
  chrom <- check_chrom(chrom)
  format <- check_choice(format, c("auto", names(map_formats)))
  read <- join_chromosomes(lapply(file, read_map_file, format), file, chrom)
  map <- tidy_map(read$table, read$locate)
  if (min(map$cm) == max(map$cm)) {
    fail(c(
      "Every genetic position in {some_of(file)} is {commas(map$cm[1])}, so it holds no map.",
      i = "PLINK writes zeros where it was given no genetic map."
    ))
  }
  map
}

map_formats <- list(
  hapmap = c(chrom = 1L, pos = 2L, cm = 4L),
  impute = c(pos = 1L, cm = 3L),
  shapeit = c(chrom = 2L, pos = 1L, cm = 3L),
  plink = c(chrom = 1L, pos = 4L, cm = 3L),
  decode = c(chrom = 1L, begin = 2L, pos = 3L, rate = 4L, cm = 5L)
)

map_synonyms <- function() {
  list(
    chrom = chrom_synonyms(),
    pos = c("pos", "position", "positionbp", "posbp", "physpos", "pposition", "bp", "end"),
    cm = c("cm", "geneticmapcm", "mapcm", "genpos", "gposition", "positioncm", "poscm"),
    begin = c("begin", "start"),
    rate = c("cmpermb", "ratecmmb", "combinedratecmmb", "rate", "rrate")
  )
}

read_map_file <- function(file, format) {
  layout <- table_layout(file, map_synonyms())
  types <- c(chrom = "text", pos = "whole", cm = "number", begin = "whole", rate = "number")
  part <- read_columns(layout, map_fields(layout, format), types)
  if ("begin" %in% names(part$table)) with_first_points(part) else part
}

map_fields <- function(layout, format) {
  found <- layout$found
  if (is.null(layout$header) || (format != "auto" && !all(c("pos", "cm") %in% names(found)))) {
    if (format == "auto") format <- guess_map_format(layout)
    fields <- map_formats[[format]]
    if (layout$width != max(fields)) {
      fail("File '{layout$file}' has {counted(layout$width, 'column')}, but {.arg format}
            \"{format}\" has {max(fields)}.")
    }
    return(fields)
  }
  require_columns(
    layout, c("pos", "cm"),
    "A map needs positions and cumulative centimorgans. Rename the columns, or set {.arg format}."
  )
  intervals <- all(c("begin", "rate") %in% names(found)) &&
    name_key(layout$header[found[["pos"]]]) == "end"
  if (intervals) found else found[setdiff(names(found), c("begin", "rate"))]
}

# A form fits if its positions are distinct whole numbers, its genetic positions are numbers, and
# its chromosomes look like names and come more than once.
guess_map_format <- function(layout) {
  rows <- layout$rows[lengths(layout$rows) == layout$width]
  mostly <- function(x) mean(x) > 0.5
  fits <- vapply(map_formats, function(fields) {
    column <- function(name) vapply(rows, `[`, "", fields[[name]])
    if (max(fields) != layout$width) {
      return(FALSE)
    }
    whole <- grepl("^[1-9][0-9]*([.,]0*|(,[0-9]{3})+|[.,]?[0-9]*[eE][+]?[0-9]+)?$", column("pos"))
    chrom <- if ("chrom" %in% names(fields)) column("chrom") else c("", "")
    mostly(whole & !duplicated(column("pos"))) && mostly(looks_numeric(column("cm"))) &&
      anyDuplicated(chrom) > 0 && !any(looks_numeric(chrom) & grepl("[.,]", chrom))
  }, NA)
  if (sum(fits) != 1) {
    fail(c(
      "File '{layout$file}' has no header, and its values do not show which columns are which.",
      i = "Set {.arg format} to one of {some_of(names(map_formats))}, or add a header such as
           'chrom pos cM'."
    ))
  }
  names(which(fits))
}

# Intervals give a point at each end. The start of a chromosome's first interval is one more.
with_first_points <- function(part) {
  table <- part$table
  rows <- order(table$pos)
  first <- rows[!duplicated((table[["chrom"]] %||% character(nrow(table)))[rows])]
  first <- first[table$begin[first] < table$pos[first]]
  span <- table$rate[first] * (table$pos[first] - table$begin[first]) / 1e6
  part <- keep_rows(part, c(seq_len(nrow(table)), first))
  added <- nrow(table) + seq_along(first)
  columns <- as.list(part$table)
  columns$pos[added] <- table$begin[first]
  # Rounded figures must not put a map that starts at zero just below it.
  columns$cm[added] <- pmax(table$cm[first] - span, pmin(table$cm[first], 0))
  part$table <- setDT(columns[setdiff(names(columns), c("begin", "rate"))])
  part
}
