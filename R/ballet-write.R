# Output in BALLET's layout, held as pieces of text that are written end to end.

# The text of sprintf("%f\t%f\n", pos, score). That call would take longer than the scan, because it
# makes a string for every row; these pieces come from a few thousand strings.
score_pieces <- function(pos, score) {
  stopifnot(all(is.finite(score)))
  each_once <- function(values, format) {
    distinct <- unique(values)
    format(distinct)[match(values, distinct)]
  }
  three <- sprintf("%03d", 0:999)
  thousands <- floor(pos / 1000)
  millionths <- round(abs(score) * 1e6)
  whole <- floor(millionths / 1e6)
  fraction <- as.integer(millionths - whole * 1e6)
  rbind(
    each_once(thousands, function(x) ifelse(x > 0, sprintf("%.0f", x), "")),
    paste0(c(0:999, three), ".000000\t")[pos - 1000 * thousands + 1000 * (thousands > 0) + 1],
    # The half keeps the sign of a score between -1 and 0.
    each_once((whole + 0.5) * (1 - 2 * (score < 0)), function(x) sub("5$", "", sprintf("%.1f", x))),
    three[fraction %/% 1000L + 1L],
    paste0(three, "\n")[fraction %% 1000L + 1L]
  )
}

write_pieces <- function(pieces, file) {
  bytes <- writeChar(pieces, raw(), nchar(pieces, "bytes"), eos = NULL, useBytes = TRUE)
  write_atomically(file, function(path) {
    suppressWarnings(writeBin(bytes, path))
    if (file.size(path) != length(bytes)) fail("Cannot write all of '{file}'. Is the disk full?")
  })
}
