# The forms in which people save a table. Each takes a case, whose `rows` are the cells of a clean
# file, and gives the file's bytes, or NULL if the form does not apply.

form_lines <- function(rows, sep = "\t") vapply(rows, paste, "", collapse = sep)

form_bytes <- function(lines, end = "\n") charToRaw(paste0(lines, end, collapse = ""))

form_of_lines <- function(change) function(case) form_bytes(change(form_lines(case$rows)))

form_of_cells <- function(change, sep = "\t") {
  function(case) form_bytes(form_lines(lapply(case$rows, change), sep))
}

form_of_ends <- function(end) function(case) form_bytes(form_lines(case$rows), end)

form_of_bytes <- function(change) function(case) change(form_bytes(form_lines(case$rows)))

form_of_encoding <- function(encoding, mark = NULL) {
  form_of_bytes(function(x) c(as.raw(mark), iconv(list(x), "UTF-8", encoding, toRaw = TRUE)[[1]]))
}

form_of_compressor <- function(open) {
  form_of_bytes(function(bytes) {
    path <- withr::local_tempfile()
    connection <- open(path, "wb")
    writeBin(bytes, connection)
    close(connection)
    readBin(path, "raw", file.size(path))
  })
}

form_with_header <- function(form) function(case) if (case$header) form(case)

decimal_commas <- function(cells) sub("^([0-9]+)[.]([0-9]+)$", "\\1,\\2", cells)

# Positions are the only whole numbers of four digits or more in the cases.
scientific_cells <- function(cells, letter = "e") {
  long <- grepl("^[1-9][0-9]{3,}$", cells)
  replace(cells, long, sprintf(paste0("%.6", letter), as.numeric(cells[long])))
}

file_forms <- list(
  gzip = form_of_compressor(gzfile),
  bzip2 = form_of_compressor(bzfile),
  xz = form_of_compressor(xzfile),
  "Windows line ends" = form_of_ends("\r\n"),
  "old Mac line ends" = form_of_ends("\r"),
  "no last newline" = form_of_bytes(function(bytes) utils::head(bytes, -1)),
  "byte-order mark" = form_of_encoding("UTF-8", c(0xef, 0xbb, 0xbf)),
  "UTF-16LE" = form_of_encoding("UTF-16LE", c(0xff, 0xfe)),
  "UTF-16BE without a mark" = form_of_encoding("UTF-16BE"),
  "blank lines" = form_of_lines(function(lines) c("", rbind(lines, ""))),
  comments = form_of_lines(function(lines) c("# by hand", lines[1], "# more", lines[-1], "# end")),
  title = form_of_lines(function(lines) c("Results of the study", lines)),
  "upper-case header" = form_with_header(form_of_lines(function(x) c(toupper(x[1]), x[-1]))),
  "reversed columns" = form_with_header(form_of_cells(rev)),
  spaces = form_of_cells(identity, " "),
  commas = form_of_cells(identity, ","),
  semicolons = form_of_cells(identity, ";"),
  "decimal commas" = form_of_cells(decimal_commas),
  "decimal commas and semicolons" = form_of_cells(decimal_commas, ";"),
  "decimal commas and spaces" = form_of_cells(decimal_commas, " "),
  "scientific positions" = form_of_cells(scientific_cells),
  "scientific positions with decimal commas" = form_of_cells(function(cells) {
    sub("^([0-9])[.]([0-9]+E)", "\\1,\\2", scientific_cells(decimal_commas(cells), "E"))
  }, ";")
)
