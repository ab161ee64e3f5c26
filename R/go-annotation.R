# Annotations from each source become a table of gene, term and `not`, with `name` and `ontology`
# if the source has them.

read_annotation <- function(annotation, genes, keytype, has_ontology) {
  if (inherits(annotation, "OrgDb")) {
    return(orgdb_annotation(annotation, genes, keytype))
  }
  if (is.data.frame(annotation)) {
    return(frame_annotation(annotation))
  }
  if (!rlang::is_string(annotation)) {
    fail("{.arg annotation} must be an OrgDb, a file or a data frame, not {describe(annotation)}.")
  }
  layout <- table_layout(check_files(annotation), comments = "!#", titles = FALSE)
  is_gaf <- vapply(layout$rows, function(row) {
    grepl("^GO:", row[5]) && row[9] %in% c("P", "F", "C")
  }, NA)
  if (!any(is_gaf)) {
    return(file_annotation(annotation))
  }
  if (!has_ontology) {
    fail("The GAF file '{annotation}' needs an OBO file, such as go-basic.obo, in {.arg ontology}.")
  }
  gaf_annotation(layout, keytype)
}

orgdb_annotation <- function(orgdb, genes, keytype) {
  keytype <- check_choice(keytype, AnnotationDbi::keytypes(orgdb))
  if (!"GO" %in% AnnotationDbi::columns(orgdb)) fail("The OrgDb has no Gene Ontology terms.")
  keys <- AnnotationDbi::keys(orgdb, keytype)
  check_shared_genes(genes, keys)
  found <- suppressMessages(AnnotationDbi::select(orgdb, intersect(genes, keys), "GO", keytype))
  annotated <- !is.na(found$GO)
  if (!any(annotated)) fail("The OrgDb has no term for any ranked gene.")
  data.table(gene = found[[keytype]][annotated], term = found$GO[annotated], not = FALSE)
}

gaf_annotation <- function(layout, keytype) {
  gene <- if (check_choice(keytype, c("SYMBOL", "ID")) == "ID") 2L else 3L
  # The date is read only because a line that is cut short lacks it.
  fields <- c(gene = gene, qualifier = 4L, term = 5L, date = 14L)
  part <- read_columns(layout, fields, text_types(fields), c("gene", "qualifier"), ragged = TRUE)
  bad <- match(FALSE, grepl("^GO:[0-9]+$", part$table$term))
  if (!is.na(bad)) {
    fail("{sentence_case(part$locate(bad))} has '{part$table$term[bad]}' in place of a GO term.")
  }
  tidy_annotation(part$table)
}

text_types <- function(fields) vapply(fields, function(field) "text", "")

annotation_synonyms <- function() {
  list(
    gene = c("gene", "symbol", "genesymbol", "genename", "hgncsymbol", "geneid", "genestableid"),
    term = c("goid", "gotermaccession", "termid", "go", "term", "goterm"),
    name = c("termname", "gotermname", "name"),
    ontology = c("ontology", "namespace", "aspect", "godomain", "category"),
    qualifier = "qualifier"
  )
}

frame_annotation <- function(annotation) {
  found <- match_names(names(annotation), annotation_synonyms(), "annotation")
  check_columns(annotation, setdiff(c("gene", "term"), names(found)))
  tidy_annotation(lapply(found, function(field) annotation[[field]]))
}

file_annotation <- function(file) {
  layout <- table_layout(file, annotation_synonyms(), comments = "!#", titles = FALSE)
  fields <- layout$found
  if (is.null(layout$header)) {
    if (layout$width != 2) {
      fail(c(
        "File '{file}' is not GAF, and has neither two columns nor a header with gene and term.",
        i = "GAF has empty fields, so spaces cannot stand for its tabs."
      ))
    }
    term_first <- any(startsWith(vapply(layout$rows, `[`, "", 1L), "GO:"), na.rm = TRUE)
    fields <- if (term_first) c(gene = 2L, term = 1L) else c(gene = 1L, term = 2L)
  } else {
    require_columns(layout, c("gene", "term"))
  }
  tidy_annotation(read_columns(layout, fields, text_types(fields), names(fields))$table)
}

tidy_annotation <- function(columns) {
  table <- setDT(lapply(columns, go_identifiers))
  qualifier <- table[["qualifier"]] %||% character(nrow(table))
  negated <- grepl("(^|[| ])NOT([| ]|$)", qualifier, ignore.case = TRUE, perl = TRUE)
  data.table::set(table, j = "not", value = negated)
  whole <- !is.na(table$gene) & !is.na(table$term)
  if (!any(whole)) fail("{.arg annotation} has no row with both a gene and a term.")
  if (!all(whole)) inform("Dropped {counted(sum(!whole), 'annotation')} with no gene or no term.")
  one_term_a_row(table[whole, ])
}

# Some tools list all of a gene's terms in one cell.
one_term_a_row <- function(table) {
  listed <- grepl("^GO:[0-9]+([;,| ]+GO:[0-9]+)+[;,|]?$", table$term, perl = TRUE)
  if (!any(listed)) {
    return(table)
  }
  terms <- replace(as.list(table$term), listed, strsplit(table$term[listed], "[;,| ]+"))
  rows <- rep(seq_along(terms), lengths(terms))
  data.table::set(table[rows, ], j = "term", value = unlist(terms))
}

check_shared_genes <- function(genes, annotated) {
  if (!any(genes %in% annotated)) {
    fail(c(
      "No ranked gene is in the annotation.",
      i = "Ranked genes: {some_of(genes)}.",
      i = "Genes of the annotation: {some_of(unique(annotated))}.",
      i = "Check the species, and the kind of identifier ({.arg keytype})."
    ))
  }
}
