# The samples that a user asks for: names, a file of names, or populations of a panel.

# Returns distinct members of `available`, in the order asked for.
choose_samples <- function(samples, available, population = NULL,
                           arg = rlang::caller_arg(samples)) {
  force(arg)
  if (!is.null(population) && (!is.character(population) || !length(population))) {
    fail("{.arg population} must be names of populations, not {describe(population)}.")
  }
  given <- given_samples(samples, available, population, arg)
  if (is.list(given)) {
    return(panel_samples(given, available, population, arg))
  }
  if (!is.null(population)) {
    fail("{.arg population} needs a table of samples and their populations in {.arg {arg}}.")
  }
  if (!length(given)) fail("{.arg {arg}} names no sample.")
  check_samples_known(unique(given), available, arg)
}

# Names, or the columns of a panel from the samples' one on.
given_samples <- function(samples, available, population, arg) {
  if (is.null(samples)) {
    return(available)
  }
  if (is.data.frame(samples) && length(samples)) {
    return(as_panel(lapply(samples, as_names), available))
  }
  if (!(is.character(samples) || is.factor(samples)) || anyNA(samples)) {
    fail("{.arg {arg}} must be names of samples, a file or a data frame, not {describe(samples)}.")
  }
  samples <- as.character(samples)
  is_file <- length(samples) == 1 && !samples %in% available &&
    (file.exists(samples) || !is.null(population) && grepl("[./]", samples))
  if (is_file) file_samples(samples, available) else samples
}

sample_synonyms <- function() {
  c("sample", "samples", "sampleid", "samplename", "iid", "individualid", "individual", "id")
}

population_synonyms <- function() c("pop", "population", "populationcode", "group")

file_samples <- function(file, available) {
  top <- with_text(file, function(source) cpp_table_head(source, "#", .Machine$integer.max))
  lines <- trimws(tell_code_page(top$text[!top$comment], file))
  if (!length(lines)) fail("File '{file}' names no sample.")
  # A name may hold a space or a comma.
  whole <- lines %in% available
  rows <- lapply(cpp_split_fields(lines, top$separator), as_utf8)
  rows[whole] <- as.list(lines[whole])
  numbers <- top$line[!top$comment]
  is_header <- vapply(rows, function(row) {
    any(name_key(row) %in% c(sample_synonyms(), population_synonyms())) && !any(row %in% available)
  }, NA)
  header <- if (any(is_header)) rows[[which(is_header)[1]]]
  is_row <- !is_header & cumsum(is_header) >= any(is_header) & lengths(rows) > 0
  above <- rows[cumsum(is_header) < any(is_header)]
  if (any(unlist(above) %in% available)) {
    fail("{sentence_case(line_of(numbers[is_header][1], file))} is a header below some samples.")
  }
  if (length(above)) inform("Skipped {counted(length(above), 'line')} above the table in '{file}'.")
  rows <- rows[is_row]
  if (!length(rows)) fail("File '{file}' has a header but names no sample.")
  if (length(header) < 2 && is_name_list(rows, available)) {
    return(setdiff(unlist(rows), ""))
  }
  as_panel(rows_to_columns(rows, header, numbers[is_row], file), available)
}

# In a panel, only one field of a row is a sample.
is_name_list <- function(rows, available) {
  known <- function(fields) sum(fields %in% available)
  length(rows) < 2 || commonest(lengths(rows)) == 1 ||
    mean(vapply(rows, function(row) known(unique(row)) > 1, NA)) >= 0.5
}

rows_to_columns <- function(rows, header, lines, file) {
  short <- match(TRUE, lengths(rows) < 2)
  if (!is.na(short)) fail("{sentence_case(line_of(lines[short], file))} has no population.")
  width <- max(lengths(rows), length(header))
  columns <- lapply(seq_len(width), function(i) vapply(rows, `[`, "", i))
  stats::setNames(columns, c(header, character(width))[seq_len(width)])
}

# The samples are in the column named so, or else in the last of those that hold the most of them,
# since PLINK's lists have the family first.
as_panel <- function(columns, available) {
  hits <- vapply(columns, function(column) sum(available %in% column), 0)
  named <- stats::na.omit(match(sample_synonyms(), name_key(rlang::names2(columns))))
  fullest <- if (max(hits) > 0) max(which(hits == max(hits)))
  first <- c(named[hits[named] > 0], fullest, named, 1L)[1]
  labels <- columns[-seq_len(first)]
  before <- which(name_key(rlang::names2(columns))[seq_len(first)] %in% population_synonyms())
  labels <- c(labels, columns[before])
  if (length(labels)) list(names = columns[[first]], labels = labels) else columns[[first]]
}

panel_samples <- function(panel, available, population, arg) {
  members <- unique(panel$names[in_population(panel$labels, population, arg)])
  absent <- setdiff(members, available)
  if (length(absent) == length(members)) {
    fail(c(
      "None of the {counted(length(members), 'sample')} chosen from {.arg {arg}} is in the VCF.",
      i = "Chosen: {some_of(members)}.", i = "In the VCF: {some_of(available)}."
    ))
  }
  if (length(absent)) {
    inform("The VCF lacks {commas(length(absent))} of the {counted(length(members), 'sample')}
            chosen from {.arg {arg}}: {some_of(absent)}.")
  }
  setdiff(members, absent)
}

in_population <- function(labels, population, arg) {
  main <- match(TRUE, name_key(rlang::names2(labels)) %in% population_synonyms(), nomatch = 1L)
  listed <- sort(unique(labels[[main]]), na.last = TRUE, method = "radix")
  if (is.null(population)) {
    if (length(listed) > 1) {
      fail(c(
        "{.arg {arg}} holds several populations: {some_of(listed, 40)}.",
        i = "Choose among them with {.arg population}."
      ))
    }
    return(rep(TRUE, length(labels[[main]])))
  }
  unknown <- setdiff(population, stats::na.omit(unlist(labels, use.names = FALSE)))
  if (length(unknown)) {
    fail(c(
      "{.arg {arg}} has no population {some_of(unknown)}.",
      i = "Its populations are {some_of(listed, 40)}."
    ))
  }
  Reduce(`|`, lapply(labels, `%in%`, population))
}

check_samples_known <- function(names, available, arg) {
  unknown <- setdiff(names, available)
  if (!length(unknown)) {
    return(names)
  }
  first <- strtrim(as_utf8(unknown[1]), 100)
  distance <- utils::adist(tolower(first), tolower(as_utf8(available)))
  nearest <- utils::head(available[order(distance)], 3) # nolint: object_usage_linter.
  fail(c(
    "{.arg {arg}} names {counted(length(unknown), 'sample')} that the VCF lacks:
     {some_of(as_utf8(unknown))}.",
    i = "The nearest names to '{first}' are {some_of(nearest)}.",
    i = if (length(names) == 1) "There is no file of that name either."
  ))
}
