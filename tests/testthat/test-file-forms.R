# Every reader meets every form of helper-forms.R. It gives the clean file's result, or else the
# error that `form_refusals` lists for the form.

# Spaces part the cells of `lines`, and "~" is a space within a cell.
form_case <- function(read, lines, header = TRUE) {
  rows <- lapply(strsplit(lines, " "), chartr, old = "~", new = " ")
  list(read = read, rows = rows, header = header)
}

bare_case <- function(...) form_case(..., header = FALSE)

form_pos <- c(1200, 25000, 31001, 1234567)
form_x <- c(1, 7, 10, 3)
form_cm <- c("0.125", "0.25", "1.5", "2.375")
form_snps <- c("position x n", paste(form_pos, 10 - form_x, 10))
form_samples <- c("HG01", "HG02", "NA03", "NA04")
form_panel <- paste(form_samples, c("GBR", "YRI", "YRI", "GBR"), c("EUR", "AFR", "AFR", "EUR"))
form_bed <- paste("chr1", form_pos, form_pos + 500)
form_terms <- paste(c("ABO", "ABO", "HLA-A"), c("GO:0000001", "GO:0000002", "GO:0000001"))
form_pred <- paste0("NM_", 1:2, " chr1 + ", 1:2, "000 9000 3000 4000 1 ", 1:2, "000, 9000,")

form_terms_of <- function(file) read_annotation(file, "ABO", "SYMBOL", TRUE)
form_yoruba <- function(file) choose_samples(file, form_samples, "YRI")
form_background <- function(file) replace(read_background(file), "file", NULL)
form_rec <- function(file) read_sites(text_file(form_snps), rec_file = file)
form_fasta <- function(file) read_outgroup(file, reference = text_file(c(">chr1", "ACGTACGT")))

form_cases <- list(
  "balletr's sites" = form_case(
    read_sites, c("chrom pos derived n", paste(1, form_pos, form_x, 10))
  ),
  "BALLET's sites" = form_case(read_sites, form_snps),
  "BalLeRMix's sites" = form_case(
    read_sites, c("physPos genPos x n", paste(form_pos, form_cm, form_x, 10))
  ),
  "BetaScan's sites" = bare_case(read_sites, paste(form_pos, form_x, 10)),
  "SweepFinder's sites" = form_case(
    read_sites, c("position x n folded", paste(form_pos, form_x, 10, 0))
  ),
  "a CombinedSNPFile" = form_case(read_combined, form_snps),
  "a RecFile" = form_case(form_rec, c("position rate", paste(form_pos, form_cm))),
  "a DivFile" = bare_case(read_div_file, "12.345678"),
  "a PolySubFile" = bare_case(read_poly_sub_file, c("2 0.250000 0.750000", "3 0.400000 0.600000")),
  "a SpectFile" = bare_case(read_spect_file, c("2 3", "1.000000", "0.625000 0.375000")),
  "a HapMap map" = form_case(read_genetic_map, c(
    "Chromosome Position(bp) Rate(cM/Mb) Map(cM)", paste("chr1", form_pos, "1.5", form_cm)
  )),
  "an Eagle map" = form_case(read_genetic_map, c(
    "chr position COMBINED_rate(cM/Mb) Genetic_Map(cM)", paste(1, form_pos, "1.5", form_cm)
  )),
  "a SHAPEIT map" = form_case(read_genetic_map, c("pos chr cM", paste(form_pos, 1, form_cm))),
  "a pyrho map" = bare_case(read_genetic_map, paste("chr1", form_pos, "1.5", form_cm)),
  "a PLINK map" = bare_case(read_genetic_map, paste(1, paste0("rs", 1:4), form_cm, form_pos)),
  "a deCODE map" = form_case(read_genetic_map, c(
    "Chr Begin End cMperMb cM", paste("chr1", c(1000, form_pos[-4]), form_pos, "1.5", form_cm)
  )),
  "a table of differences" = form_case(
    read_outgroup, c("chrom pos ingroup outgroup", paste("chr1", form_pos, "A", c("C", "T")))
  ),
  AXT = bare_case(read_outgroup, c("0 chr1 1001 1004 chr2 1 4 + 90", "ACGT", "ACTT")),
  MAF = bare_case(
    read_outgroup, c("a score=1", "s hg.chr1 1000 4 + 9000 ACGT", "s pan.chr2 0 4 + 9000 ACTT")
  ),
  FASTA = bare_case(form_fasta, c(">chr1", "ACGT", "ACTT")),
  "a mask" = bare_case(read_mask, form_bed),
  "a mask with a header" = form_case(read_mask, c("chrom start end", form_bed)),
  "a list of samples" = bare_case(function(x) choose_samples(x, form_samples), form_samples[-2]),
  "a line of samples" = bare_case(function(x) choose_samples(x, form_samples), "HG01 NA03"),
  "a panel" = form_case(form_yoruba, c("sample pop super_pop", form_panel)),
  "a panel without a header" = bare_case(form_yoruba, form_panel),
  genePred = bare_case(read_genes, form_pred),
  refGene = bare_case(read_genes, paste(585, form_pred, 0, c("ABO", "FUT2"), "cmpl cmpl 0,")),
  refFlat = bare_case(read_genes, paste(c("ABO", "FUT2"), form_pred)),
  "genes in BED" = bare_case(read_genes, paste(form_bed, LETTERS[1:4], 0, "+")),
  "a table of genes" = form_case(
    read_genes, c("gene chrom start end strand", paste(LETTERS[1:4], form_bed, "-"))
  ),
  GTF = bare_case(read_genes, sprintf(
    'chr1 x exon %d000 9000 . + . gene_id~"G%1$d";~transcript_id~"T%1$d";~gene_name~"N%1$d";', 1:2
  )),
  GFF3 = bare_case(read_genes, sprintf("chr1 x gene %d000 9000 . + . ID=G%1$d;Name=N%1$d", 1:2)),
  "a table of terms" = form_case(form_terms_of, c("gene term", form_terms)),
  "terms without a header" = bare_case(form_terms_of, form_terms),
  GAF = bare_case(form_terms_of, sprintf(
    "DB P%d G%1$d %s GO:000000%1$d PMID:1 IDA  P a~name  protein taxon:9606 2020-01-01 DB",
    1:3, c("involved_in", "NOT|involved_in", "")
  )),
  OBO = bare_case(read_obo, c(
    "format-version:~1.2", "[Term]", "id:~GO:0000001", "name:~one", "namespace:~biological_process",
    "[Term]", "id:~GO:0000002", "name:~two", "namespace:~biological_process", "is_a:~GO:0000001"
  )),
  "a spect file" = bare_case(form_background, paste(1:4, 4, c(0.25, 0.125, 0.125, 0.5))),
  "a config file" = bare_case(form_background, "10 0.75 0.25"),
  "a saved background" = form_case(form_background, c(
    "field n count value", "balletr_background NA NA 1", "folded NA NA 0", "nominal NA NA 0",
    "C_given NA NA 12.5", paste("sites 4", 1:4, c(3000, 1500, 1000, 9000)), "end NA NA 8"
  )),
  scores = form_case(read_scores, c("chrom pos score", paste("chr1", form_pos, form_cm)))
)

refused_forms <- function(pattern, forms) stats::setNames(rep(pattern, length(forms)), forms)

not_spaced <- c(
  "commas", "semicolons", "decimal commas and semicolons",
  "scientific positions with decimal commas"
)

# Without a header or numbers, nothing tells a title from a faulty first row.
form_refusals <- list(
  AXT = c(
    refused_forms("Line 1 .* nine fields that start an AXT block", c("title", not_spaced)),
    "scientific positions" = "Line 1 .*1.001000e"
  ),
  MAF = c(
    refused_forms("Line 1 .* no part of a MAF block", c("title", not_spaced)),
    "scientific positions" = "Line 2 .* in place of a whole number"
  ),
  FASTA = c(title = "Line 1 .* in place of FASTA's '>name'"),
  "a list of samples" = c(title = "the VCF lacks: 'Results"),
  "a line of samples" = c(title = "the VCF lacks: 'Results"),
  "a panel without a header" = c(title = "Line 1 .* has no population"),
  refGene = c(commas = "Line 1 .* commas both between its columns and within its exon lists"),
  "terms without a header" = c(title = "Line 1 .* has 1 field where the table has 2"),
  GAF = c(
    title = "Line 1 .* missing value for term",
    refused_forms("spaces cannot stand for its tabs", c("spaces", "decimal commas and spaces"))
  )
)

for (name in names(form_cases)) {
  test_that(paste("every form of", name, "reads like the clean file or is refused"), {
    case <- form_cases[[name]]
    read <- function(bytes) suppressMessages(case$read(text_file(bytes)))
    clean <- read(form_bytes(form_lines(case$rows)))
    expect_gt(length(unlist(clean)), 0)
    files <- Filter(length, lapply(file_forms, function(form) form(case)))
    refusals <- form_refusals[[name]]
    for (form in names(refusals)) expect_refusal(read(files[[form]]), refusals[[form]])
    results <- lapply(files[setdiff(names(files), names(refusals))], function(bytes) {
      tryCatch(read(bytes), error = conditionMessage)
    })
    differs <- !vapply(results, identical, NA, clean)
    expect_equal(results[differs], lapply(results[differs], function(result) clean))
  })
}

test_that("a GRanges masks the same bases as its BED file", {
  skip_if_not_installed("GenomicRanges")
  ranges <- GenomicRanges::GRanges(c("chr2:11-20:-", "chr1:1-5:+", "chr1:6-9:-"), score = 1:3)
  expect_equal(read_mask(ranges), read_mask(text_file(c("chr1\t0\t9", "chr2\t10\t20"))))
})

test_that("a spreadsheet's changes to a saved background are named", {
  lines <- form_lines(form_cases[["a saved background"]]$rows)
  for (count in c("3,000", "3.000")) {
    expect_refusal(read_background(text_file(sub("3000", count, lines))), "Line 6 .* thousands")
  }
  expect_refusal(read_background(text_file(lines[1])), "header but no rows")
})

test_that("a panel with only its header is refused as such", {
  expect_refusal(form_yoruba(text_file("sample\tpop")), "header but names no sample")
})

test_that("refGene with commas is read if its exon lists are quoted", {
  read <- function(bytes) read_genes(text_file(bytes))
  quoted <- form_of_cells(function(cells) paste0('"', cells, '"'), ",")
  expect_equal(read(quoted(form_cases$refGene))$gene, c("ABO", "FUT2"))
})
