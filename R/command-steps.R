# The commands, as thin layers over the package's functions.

commands <- function() {
  command <- function(summary, operands, out, options, run) {
    list(summary = summary, operands = operands, out = out, options = options, run = run)
  }
  list(
    run = command(
      "Go the whole way, to a folder of scores, peaks, genes, GO lists and figures",
      "VCF... or SITES...", "The folder. A rerun there keeps what is finished and unchanged",
      c(
        vcf_options(), table_options(), background_options(), scan_options(),
        list(top = option("number", "The share of scores that make peaks [0.005]")),
        gene_options(), go_options()
      ), command_run
    ),
    sites = command(
      "Make a table of sites from VCF or BCF files", "VCF...", "The table to write", vcf_options(),
      one_output(function(given) write_sites(vcf_sites_of(given), given$out))
    ),
    background = command(
      "Estimate the genome-wide background", "SITES...", "The background to write",
      c(table_options(), background_options()), one_output(command_background)
    ),
    scan = command(
      "Score the sites", "SITES...", "The table of scores to write",
      c(table_options(), background_options(), scan_options()), one_output(command_scan)
    ),
    genes = command(
      "Rank genes by their scores", "SCORES...", "The table of genes to write", gene_options(),
      one_output(function(given) write_table(ranked_of(read_scores(given$files), given), given$out))
    ),
    plot = command(
      "Draw a whole scan, or one region", "SCORES...", "The picture to write: .png, .pdf or .svg",
      c(gene_options()[1:2], list(
        region = option("text", "A gene, or a stretch such as chr6:29000000-34000000"),
        names = option("names", "A name for each file, to draw them as separate scans"),
        size = option("number", "Width and height in inches [10,4]")
      )), one_output(command_plot)
    )
  )
}

one_output <- function(run) {
  function(given) {
    check_outputs(given$out, given$inputs)
    run(given)
  }
}

refuse_options <- function(given, names, reason) {
  unused <- intersect(names, names(given))
  if (length(unused)) fail_usage("{flag_of(unused[1])} has no use {reason}.")
}

vcf_sites_of <- function(given) {
  if (is.null(given[["outgroup"]])) {
    refuse_options(given, c("reference", "species"), "without --outgroup")
  } else {
    given$outgroup <- call_with(read_outgroup, given, c(file = "outgroup", "reference", "species"))
  }
  wanted <- setdiff(names(vcf_options()), c("reference", "species"))
  call_with(read_vcf_sites, given, wanted, given$files)
}

table_sites_of <- function(given) {
  wanted <- c("format", "chrom", "rec_file", folded = "folded_counts")
  call_with(read_sites, given, wanted, given$files)
}

background_for <- function(sites, given) {
  if (is.null(given[["background"]])) {
    return(call_with(estimate_background, given, names(background_options()), sites))
  }
  refuse_options(given, c("sequence_length", "mu"), "with --background")
  call_with(read_background, given, c(file = "background", "divergence"))
}

scan_of <- function(sites, background, given) {
  if (!is.null(given[["map"]])) given$map <- read_genetic_map(given$map)
  wanted <- c(setdiff(names(scan_options()), "background"), "Ne")
  call_with(scan_balancing, given, wanted, sites = sites, background = background)
}

genes_of <- function(given) {
  if (!is.null(given[["genes"]])) call_with(read_genes, given, c(file = "genes", "span"))
}

ranked_of <- function(scan, given, genes = genes_of(given)) {
  call_with(rank_genes, given, "flank", scan, genes %||% fail_usage("Give --genes."))
}

command_background <- function(given) {
  background <- background_for(table_sites_of(given), given)
  write_background(background, given$out)
  tell(utils::capture.output(print(background)))
}

command_scan <- function(given) {
  sites <- table_sites_of(given)
  background <- background_for(sites, given)
  if (!is.na(background$divergence)) tell(paste0("Using ", describe_divergence(background), "."))
  write_scores(scan_of(sites, background, given), given$out)
}

command_plot <- function(given) {
  labels <- given[["names"]]
  if (!is.null(labels) && length(labels) != length(given$files)) {
    fail_usage("--names needs one name for each file.")
  }
  scan <- if (is.null(labels)) {
    read_scores(given$files)
  } else {
    stats::setNames(lapply(given$files, read_scores), labels)
  }
  draw <- if (is.null(given[["region"]])) plot_manhattan else plot_region
  plot <- call_with(draw, given, "region", scan, genes = genes_of(given))
  write_plot(plot, given$out, given[["size"]] %||% c(10, 4))
}

write_plot <- function(plot, file, size) {
  check_number(size, min = 1, max = 40, size = 2)
  endings <- c(png = "IEND", pdf = "%%EOF", svg = "</svg>")
  type <- check_choice(tools::file_ext(file), names(endings), arg = "the picture's extension")
  force(plot)
  write_atomically(file, function(path) {
    # A device takes "%" in a file's name for a page number.
    name <- gsub("%", "%%", path, fixed = TRUE)
    switch(type,
      png = grDevices::png(name, size[1], size[2], units = "in", res = 200),
      pdf = grDevices::pdf(name, size[1], size[2]),
      svg = grDevices::svg(name, size[1], size[2])
    )
    tryCatch(print(plot), finally = grDevices::dev.off())
    # Nor does it report a full disk.
    ending <- utils::tail(readBin(path, "raw", file.size(path)), 12)
    if (!length(grepRaw(endings[[type]], ending, fixed = TRUE))) {
      fail("Cannot write all of '{file}'. Is the disk full?")
    }
  })
}
