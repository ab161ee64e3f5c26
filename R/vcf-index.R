# The chromosomes that have records, in the order of the file, and the `bytes` of each. NULL if
# there is no index to trust. The names in a BCF index follow the header, so they do not tell this.
indexed_layout <- function(input) {
  indexes <- Filter(file.exists, paste0(input$path, c(".csi", ".tbi")))
  names <- if (length(indexes)) open_vcf(input$file, use_index = TRUE, environment())$indexed
  if (!length(names)) {
    return(NULL)
  }
  starts <- index_starts(indexes[1])
  if (length(starts) != length(names)) starts <- starts[is.finite(starts)]
  held <- order(starts)[seq_len(sum(is.finite(starts)))]
  if (length(starts) == length(names) && identical(names[held[1]], input$chrom)) {
    list(chrom = names[held], bytes = pmax(diff(c(starts[held], file.size(input$path))), 0))
  }
}

# Where each chromosome of a CSI or tabix index starts in its file; Inf if it has no records.
index_starts <- function(index) {
  connection <- gzfile(index, "rb")
  on.exit(close(connection))
  words <- function(count) readBin(connection, "integer", count, endian = "little")
  is_csi <- identical(readBin(connection, "raw", 4)[1:3], charToRaw("CSI"))
  header <- words(if (is_csi) 3 else 8)
  readBin(connection, "raw", header[length(header)])
  vapply(seq_len(if (is_csi) words(1) else header[1]), function(chromosome) {
    start <- Inf
    for (bin in seq_len(words(1))) {
      chunks <- words(4 * if (is_csi) words(4)[4] else words(2)[2])
      # An offset is two unsigned words, and its low 16 bits count within a compressed block.
      offset <- ifelse(is.na(chunks[1:2]), 2^31, chunks[1:2] %% 2^32)
      if (length(chunks)) start <- min(start, offset[2] * 2^16 + offset[1] / 2^16)
    }
    if (!is_csi) words(2 * words(1))
    start
  }, 0)
}
