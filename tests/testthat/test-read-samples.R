in_vcf <- c("HG01", "HG02", "NA11", "NA12", "my sample")
panel <- c(
  "sample\tpop\tsuper_pop\t\t", "HG01\tGBR\tEUR", "NA11\tCEU\tEUR", "NA13\tCEU\tEUR",
  "NA12\tYRI\tAFR", "NA99\tJPT\tEAS"
)

test_that("names come from a vector, a data frame or a list in a file", {
  expect_identical(choose_samples(NULL, in_vcf), in_vcf)
  forms <- list(
    c("NA11", "HG01", "NA11"), data.frame(id = factor(c("NA11", "HG01"))),
    text_file(c("NA11", "", "HG01 ")), text_file("NA11, HG01,"), text_file(c("ID", "NA11", "HG01")),
    text_file(c("f1 NA11", "f2 HG01")), text_file(c("NA11 NA11", "HG01 HG01")),
    text_file(c("NA11 CEU", "HG01 CEU"))
  )
  for (form in forms) expect_identical(choose_samples(form, in_vcf), c("NA11", "HG01"))
  expect_identical(choose_samples(text_file(in_vcf), in_vcf), in_vcf)
})

test_that("a sample's name outranks a file's", {
  file <- text_file("HG01")
  expect_identical(choose_samples(file, c(in_vcf, file)), file)
})

test_that("populations are picked from any column of a panel", {
  frame <- utils::read.table(text = panel, header = TRUE)
  for (form in list(text_file(panel), text_file(panel[-1]), frame)) {
    expect_message(chosen <- choose_samples(form, in_vcf, "EUR"), "lacks 1 of the 3")
    expect_identical(chosen, c("HG01", "NA11"))
    expect_identical(choose_samples(form, in_vcf, c("AFR", "GBR")), c("HG01", "NA12"))
    expect_refusal(choose_samples(form, in_vcf), "'CEU', 'GBR', 'JPT', 'YRI'")
    expect_refusal(choose_samples(form, in_vcf, c("CEU", "CUE")), "no population 'CUE'")
    expect_refusal(choose_samples(form, in_vcf, "JPT"), "None of the 1 sample")
  }
})

test_that("an unknown sample is an error with the nearest names", {
  expect_refusal(choose_samples(c("HG01", "na12"), in_vcf), "'na12' are 'NA12'")
  expect_refusal(choose_samples(text_file(c("HG01,HG02", "NA11,NA21")), in_vcf), "lacks: 'NA21'")
  expect_refusal(choose_samples(text_file(c("HG01,HG22", "NA11,NA21")), in_vcf), "HG22")
  expect_refusal(choose_samples("HG01", in_vcf, "CEU"), "needs a table")
  expect_refusal(choose_samples(character(), in_vcf), "no sample")
  expect_refusal(choose_samples(1:2, in_vcf), "must be names")
})
