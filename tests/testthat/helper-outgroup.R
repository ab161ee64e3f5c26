# Plain readers of alignments, a row for each position, to test the compiled ones against.

letters_of <- function(text) strsplit(toupper(text), "")[[1]]

plain_block <- function(chrom, positions, ingroup, outgroup) {
  has_base <- ingroup != "-"
  data.frame(
    chrom = chrom, pos = as.double(positions),
    ingroup = ingroup[has_base], outgroup = outgroup[has_base]
  )
}

plain_aligned <- function(blocks) {
  rows <- do.call(rbind, blocks)
  place <- paste(rows$chrom, rows$pos)
  bases <- c("A", "C", "G", "T")
  once <- !place %in% place[duplicated(place)]
  rows <- rows[once & rows$ingroup %in% bases & rows$outgroup %in% bases, ]
  as.list(rows[order(rows$chrom, rows$pos), ])
}

plain_axt <- function(file) {
  lines <- grep("^[^#]", readLines(file), value = TRUE)
  plain_aligned(lapply(seq(1, length(lines), 3), function(i) {
    head <- strsplit(lines[i], " ")[[1]]
    positions <- as.numeric(head[3]):as.numeric(head[4])
    plain_block(head[2], positions, letters_of(lines[i + 1]), letters_of(lines[i + 2]))
  }))
}

plain_maf <- function(file, ingroup, species) {
  lines <- readLines(file)
  is_row <- startsWith(lines, "s ")
  blocks <- split(strsplit(lines[is_row], " +"), cumsum(startsWith(lines, "a"))[is_row])
  plain_aligned(lapply(blocks, function(rows) {
    names <- sub("[.].*", "", vapply(rows, `[`, "", 2))
    if (!all(c(ingroup, species) %in% names)) {
      return(NULL)
    }
    ours <- rows[[match(ingroup, names)]]
    texts <- c(ours[7], rows[[match(species, names)]][7])
    positions <- as.numeric(ours[3]) + seq_len(as.numeric(ours[4]))
    if (ours[5] == "-") {
      positions <- as.numeric(ours[6]) + 1 - positions
      texts <- chartr("ACGT", "TGCA", toupper(texts))
    }
    chrom <- sub("^[^.]*[.]", "", ours[2])
    plain_block(chrom, positions, letters_of(texts[1]), letters_of(texts[2]))
  }))
}

# The tracks in the form that the plain readers give.
unpack_outgroup <- function(outgroup) {
  bases <- c("A", "C", "G", "T")
  as.list(do.call(rbind, lapply(sort(names(outgroup$tracks)), function(chrom) {
    track <- outgroup$tracks[[chrom]]
    pos <- as.double(unlist(Map(seq, track$start, track$end)))
    i <- seq_along(pos) - 1
    theirs <- bases[as.integer(track$bases[i %/% 4 + 1]) %/% 4^(i %% 4) %% 4 + 1]
    differs <- match(track$pos, pos)
    stopifnot(
      !is.unsorted(track$pos, strictly = TRUE), track$ingroup != track$outgroup,
      theirs[differs] == bases[as.integer(track$outgroup) + 1]
    )
    ours <- replace(theirs, differs, bases[as.integer(track$ingroup) + 1])
    data.frame(chrom = rep(chrom, length(pos)), pos = pos, ingroup = ours, outgroup = theirs)
  })))
}
