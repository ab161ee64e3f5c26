quiet_go <- function(...) suppressMessages(go_enrichment(...))

# Tests sets of places in a list of `size` genes, and returns the results in the order of the sets.
test_sets <- function(sets, size, method = "ranked", ...) {
  terms <- c(seq_along(sets), 0)
  table <- data.frame(gene = c(unlist(sets), 1:size), term = rep(terms, c(lengths(sets), size)))
  result <- quiet_go(as.character(1:size), table, method, ...)
  result[match(seq_along(sets), result$term), ]
}

log_tails <- function(hits, size) {
  phyper(seq_along(hits) - 1, length(hits), size - length(hits), hits, FALSE, TRUE)
}

# The whole lattice of paths, in logarithms.
plain_log_p <- function(hits, size) {
  add <- function(x, y) ifelse(pmax(x, y) == -Inf, -Inf, pmax(x, y) + log1p(exp(-abs(x - y))))
  total <- length(hits)
  least <- min(log_tails(hits, size))
  paths <- c(0, rep(-Inf, total))
  entered <- -Inf
  for (n in 1:size) {
    paths <- add(paths, c(-Inf, head(paths, -1)))
    inside <- which(phyper(0:total - 1, total, size - total, n, FALSE, TRUE) <= least + 1e-10)
    inside <- inside[paths[inside] > -Inf]
    entered <- Reduce(add, (paths + lchoose(size - n, total:0))[inside], entered)
    paths[inside] <- -Inf
  }
  entered - lchoose(size, total)
}

test_that("the ranked p-value equals full enumeration, ties included", {
  for (size in c(1, 2, 7, 12)) {
    for (total in 1:size) {
      sets <- combn(size, total, simplify = FALSE)
      least <- vapply(sets, function(hits) min(log_tails(hits, size)), 0)
      result <- test_sets(sets, size)
      expect_within(result$p_value, vapply(least, function(x) mean(least <= x + 1e-10), 0), 1e-12)
      expect_equal(phyper(result$b - 1, total, size - total, result$n, FALSE, TRUE), least)
    }
  }
})

test_that("long lists agree with the whole lattice, on any number of threads", {
  withr::local_seed(1)
  cases <- expand.grid(total = c(1, 3, 9, 15, 40, 400), bias = c(-0.2, 0, 1, 8))
  draw <- function(total, bias) sort(sample(700, total, prob = exp(-bias * 1:700 / 700)))
  sets <- Map(draw, cases$total, cases$bias)
  result <- test_sets(sets, 700, threads = 2)
  expect_within(result$log10_p * log(10), vapply(sets, plain_log_p, 0, 700), 1e-9)
  expect_identical(result, test_sets(sets, 700, threads = 1))
})

test_that("p-values below the smallest double keep their logarithm", {
  sets <- list(1:600, c(1:500, seq(510, 1500, by = 10)))
  result <- test_sets(sets, 1500)
  expected <- c(-lchoose(1500, 600), plain_log_p(sets[[2]], 1500))
  expect_within(result$log10_p * log(10), expected, 1e-8)
  expect_lt(result$log10_p[1], -400)
})

test_that("the top list agrees with Fisher's test", {
  result <- test_sets(list(c(1, 3, 9, 10, 11, 40), 45:50), 50, "top", top = 10)
  fisher <- fisher.test(matrix(c(4, 2, 6, 38), 2), alternative = "greater")
  expect_equal(result$p_value, c(fisher$p.value, 1))
  expect_equal(result$enrichment, c(0.4 / 0.12, 0))
  expect_equal(result$genes, c("1,3,9,10", ""))
})

test_that("each ontology has its own universe and correction", {
  table <- data.frame(
    gene = c("a", "b", "c", "d", "e", "b", "f", "g"), term = rep(letters[1:4], c(2, 3, 1, 2)),
    ontology = rep(c("biological_process", "F"), c(5, 3))
  )
  result <- quiet_go(letters[1:8], table, top = 2)
  expect_equal(result$method, rep(c("ranked", "top"), each = 4))
  top <- result[5:6, ]
  expect_equal(top$ontology, c("BP", "MF"))
  expect_equal(c(top$N, top$n), c(5, 3, 2, 1))
  expect_equal(top$q_value, 2 * c(1 / 10, 1 / 3))
})

obo_lines <- function() {
  term <- function(id, ..., space = "biological_process") {
    c("[Term]", paste0("id: GO:", id), paste("name: term", id), paste("namespace:", space), ..., "")
  }
  c(
    "format-version: 1.2", term(1), term(2, "is_a: GO:1 ! root", "alt_id: GO:20"),
    term(3, "relationship: part_of GO:2 {source=\"x\"} ! two"),
    term(4, "is_a: GO:1", "relationship: regulates GO:2"), term(5, "is_obsolete: true"),
    term(6, "relationship: part_of GO:1", space = "molecular_function"), "[Typedef]", "id: part_of"
  )
}

gaf_lines <- function(gene, term, qualifier = "") {
  rest <- "PMID:1\tIDA\t\tP\tA protein, 5'\t\tprotein\ttaxon:1\t20200101\tDB\t\t"
  c("!gaf-version: 2.2", paste("DB", toupper(gene), gene, qualifier, term, rest, sep = "\t"))
}

members_of <- function(...) {
  result <- suppressWarnings(quiet_go(..., method = "top"))
  stats::setNames(result$genes, result$term)[order(result$term)]
}

test_that("annotations rise by is_a and part_of, and NOT only sinks", {
  obo <- text_file(obo_lines())
  gaf <- text_file(gaf_lines(
    c("a", "b", "nan", "d", "e", "e", "f", "g", "h", "i", "i"),
    paste0("GO:", c(3, 20, 4, 3, 2, 3, 5, 99, 6, 3, 2)),
    c("", "involved_in", "", "NOT", "", "NOT|involved_in", "", "", "", "", "NOT")
  ))
  genes <- c(letters[1:9], "nan")
  expect_equal(
    members_of(genes, gaf, ontology = obo),
    c("GO:1" = "a,b,e,i,nan", "GO:2" = "a,b,e", "GO:3" = "a", "GO:4" = "nan", "GO:6" = "h")
  )
  expect_equal(members_of("H", gaf, ontology = obo, keytype = "ID"), c("GO:6" = "H"))
  notes <- capture_messages(go_enrichment(genes, gaf, "ranked", ontology = obo))
  expect_match(notes, "1 annotation whose term is obsolete", all = FALSE)
  expect_match(notes, "1 annotation whose term is not in", all = FALSE)
})

test_that("tables are read with or without a header, and a cycle ends", {
  expected <- c("GO:3" = "a,b", "GO:4" = "b")
  expect_equal(members_of(letters, text_file(c("a\tGO:3", "b\tGO:3;GO:4"))), expected)
  file <- text_file(c("GO ID,Symbol", "GO:3,a", "GO:3,b", "GO:4,b", "GO:4,b"))
  expect_equal(members_of(letters, file), expected)
  cycle <- text_file(c("[Term]", "id: GO:3", "is_a: GO:4", "[Term]", "id: GO:4", "is_a: GO:3"))
  expect_equal(members_of(letters, file, ontology = cycle), c("GO:3" = "a,b", "GO:4" = "a,b"))
})

test_that("bad annotations are refused with their cause", {
  obo <- text_file(obo_lines())
  lines <- gaf_lines(c("a", "b"), "GO:2")
  gaf <- text_file(lines)
  run <- function(...) go_enrichment(letters, ..., method = "ranked")
  expect_refusal(run(data.frame(gene = "TP53", term = "x")), "'a', 'b'.*'TP53'")
  expect_refusal(run(data.frame(gene = "a")), "no column 'term'")
  expect_refusal(run(data.frame(gene = "a", term = "x"), ontology = obo), "'x'.*'GO:1'")
  expect_refusal(run(gaf), "needs an OBO")
  expect_refusal(run(gaf, ontology = gaf), "not in OBO format")
  expect_refusal(run(gaf, ontology = text_file(c(obo_lines(), "[Term]"))), "line .* has no id")
  expect_refusal(run(text_file(c(lines, "DB\tC\tc\t\tGO:2")), ontology = obo), "Line 4 ")
  expect_refusal(run(gaf, keytipe = "ID"), "Unknown argument")
  expect_refusal(go_enrichment(letters, gaf, "both"), "must be one of")
})

test_that("an OrgDb gives the components that it lists itself", {
  skip_on_cran()
  skip_if_not_installed("org.Hs.eg.db")
  skip_if_not_installed("GO.db")
  orgdb <- org.Hs.eg.db::org.Hs.eg.db
  genes <- c("HLA-DRB1", "HLA-A", "FANK1", "ABO", "TP53")
  result <- quiet_go(genes, orgdb, "ranked")
  listed <- suppressMessages(AnnotationDbi::select(orgdb, genes, "GOALL", "SYMBOL"))
  sizes <- table(unique(listed[listed$ONTOLOGYALL == "CC", c("SYMBOL", "GOALL")])$GOALL)
  components <- result[result$ontology == "CC", ]
  expect_setequal(components$term, names(sizes))
  expect_equal(components$B, as.vector(sizes[components$term]))
})
