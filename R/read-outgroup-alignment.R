# Outgroups whose aligned positions are known: AXT, MAF and FASTA.

read_alignment <- function(file, format, reference, species, ingroup, chrom) {
  if (!is.null(species) && identical(species, ingroup)) {
    fail("{.arg species} and {.arg ingroup} are both '{species}'.")
  }
  reading <- cpp_outgroup_start(as.character(chrom), ingroup %||% "", species %||% "")
  on.exit(cpp_outgroup_free(reading))
  read <- function(path, format) {
    with_text(path, function(source) cpp_outgroup_read(reading, source, format))
    lapply(cpp_outgroup_names(reading), as_utf8)
  }
  for (path in reference) {
    if (!length(read(path, "reference")$reference)) fail("File '{path}' holds no sequence.")
  }
  for (path in file) {
    seen <- read(path, format)
    check_one_pair(seen, species, path)
  }
  if (format == "maf") check_species_found(seen, species, ingroup, file)
  if (!length(seen$chrom)) fail("No sequence was found in {some_of(file)}.")
  check_chrom_found(chrom, seen$chrom)
  if (length(reference)) check_reference_names(chrom %||% seen$chrom, seen$reference)
  finish_tracks(cpp_outgroup_finish(reading), seen$chrom, file)
}

check_one_pair <- function(seen, species, file) {
  if (length(seen$ingroups) > 1) {
    fail(c(
      "The blocks of '{file}' start with different species: {some_of(seen$ingroups, 30)}.",
      i = "Name the ingroup in {.arg ingroup}."
    ))
  }
  if (is.null(species) && length(seen$others) > 1) {
    fail(c(
      "File '{file}' aligns several species to the ingroup: {some_of(seen$others, 100)}.",
      i = "Name the outgroup in {.arg species}."
    ))
  }
}

check_species_found <- function(seen, species, ingroup, file) {
  if (!is.null(ingroup) && !length(seen$ingroups)) {
    fail("{.arg ingroup} is '{ingroup}', but the species are {some_of(seen$others, 100)}.")
  }
  if (!length(seen$others)) fail("No second species was found in {some_of(file)}.")
  if (!is.null(species) && !species %in% seen$others) {
    fail("{.arg species} is '{species}', but the species aligned to '{seen$ingroups}' are
          {some_of(seen$others, 100)}.")
  }
}

check_chrom_found <- function(chrom, present) {
  absent <- chrom[is.na(match_chrom(as.character(chrom), present))]
  if (length(absent)) {
    fail("{.arg chrom} asks for {some_of(absent)}, but the outgroup has {some_of(present)}.")
  }
}

check_reference_names <- function(chrom, reference) {
  absent <- chrom[is.na(match_chrom(chrom, reference))]
  if (length(absent) == length(chrom)) {
    fail_no_shared_chrom(chrom, reference, "outgroup", "reference")
  }
  if (length(absent)) {
    inform("Left out {counted(length(absent), 'sequence')} of the outgroup that the reference
            lacks: {some_of(absent)}.")
  }
}

finish_tracks <- function(result, chrom, file) {
  tracks <- Filter(Negate(is.null), stats::setNames(result$tracks, chrom))
  if (result$covered_twice > 0) {
    inform("More than one alignment covers {counted(result$covered_twice, 'position')}. Such
            positions may be paralogous, and count as unaligned.")
  }
  if (all(vapply(tracks, aligned_length, 0) == 0)) {
    fail("No position is aligned to just one base of the outgroup in {some_of(file)}.")
  }
  tracks
}
