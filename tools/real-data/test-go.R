test_that("a real GAF and the generic slim agree with a plain count", {
  gaf <- shared_file("data", "formats", "goa_human_excerpt.gaf")
  obo <- shared_file("data", "formats", "goslim_generic.obo")
  rows <- utils::read.delim(gaf, header = FALSE, comment.char = "!", quote = "")
  result <- suppressMessages(go_enrichment(unique(rows$V3), gaf, top = 5, ontology = obo))
  cytosol <- unique(rows$V3[rows$V5 == "GO:0005829" & !grepl("NOT", rows$V4)])
  expect_equal(result$B[result$name == "cytosol"], rep(length(cytosol), 2))
})

test_that("HLA genes at the top of all human genes show as the MHC, unless excluded", {
  skip_if_not_installed("org.Hs.eg.db")
  withr::local_seed(1)
  genes <- sample(unique(utils::read.delim(shared_file("data", "refFlat_hg19_6col.txt.gz"))[[1]]))
  genes <- genes[order(!startsWith(genes, "HLA-"))]
  run <- function(...) suppressMessages(go_enrichment(genes, org.Hs.eg.db::org.Hs.eg.db, ...))
  result <- run()
  expect_equal(result$name[!duplicated(result$method)], rep("MHC protein complex", 2))
  chance <- run(method = "ranked", exclude = "^HLA-")
  expect_gt(min(chance$q_value), 0.01)
  expect_lt(abs(mean(chance$p_value < 0.05) - 0.05), 0.02)
})
