random_row <- function(size, gaps = 0.02) {
  weights <- c(rep(0.12, 8), 0.01, gaps)
  paste(sample(letters_all, size, TRUE, weights), collapse = "")
}
letters_all <- strsplit("ACGTacgtN-", "")[[1]]
bases_in <- function(row) nchar(gsub("-", "", row))

axt <- c("0 chr1 11 18 chrA 1 8 - 90", "ACg-TNACG", "ATGGTA-CC", "")
maf <- c("a score=1", "s in.chr1 0 4 + 20 ACGT", "s out.chrA 0 4 + 9 ACGA", "")

test_that("a block worked by hand gives the stated structure", {
  track <- list(
    start = c(11, 17), end = c(14, 18), bases = as.raw(c(0xEC, 0x05)),
    pos = c(12, 18), ingroup = as.raw(1:2), outgroup = as.raw(c(3, 1))
  )
  expected <- list(format = "axt", has_differences = TRUE, tracks = list(chr1 = track))
  read <- read_outgroup(text_file(axt, open = gzfile))
  expect_identical(read, structure(expected, class = "balletr_outgroup"))
  expect_output(print(read), "6 aligned positions\n  2 differences (33.33%)", fixed = TRUE)
})

test_that("unsorted, overlapping blocks give what plain R does", {
  withr::local_seed(1)
  for (i in 1:15) {
    blocks <- replicate(12, simplify = FALSE, {
      rows <- replicate(3, random_row(if (i %% 2) 150 else 37))
      size <- bases_in(rows)
      start <- sample(800, 1)
      chrom <- sample(c("chr1", "chr2"), 1)
      list(
        axt = c(paste(0, chrom, start, start + size[1] - 1, "x 1", size[2], "- 9"), rows[1:2], ""),
        maf = c("a", paste(
          "s", paste0(c("in.", "out.", "far."), chrom), start, size,
          sample(c("+", "-"), 3, TRUE), 1000, rows
        )[c(TRUE, runif(1) < 0.8, TRUE)], "")
      )
    })
    file <- text_file(unlist(lapply(blocks, `[[`, "axt")))
    expect_identical(unpack_outgroup(suppressMessages(read_outgroup(file))), plain_axt(file))
    file <- text_file(unlist(lapply(blocks, `[[`, "maf")))
    read <- suppressMessages(read_outgroup(file, species = "out"))
    expect_identical(unpack_outgroup(read), plain_maf(file, "in", "out"))
    read <- suppressMessages(read_outgroup(file, species = "out", ingroup = "far"))
    expect_identical(unpack_outgroup(read), plain_maf(file, "far", "out"))
  }
})

test_that("overlaps are counted across files and spellings, and `chrom` chooses", {
  files <- c(text_file(axt), text_file(c(sub("chr1 11 18", "1 16 23", axt), sub("chr1", "2", axt))))
  expect_message(both <- read_outgroup(files), "covers 3 positions")
  expect_identical(both$tracks$chr1$pos, c(12, 23))
  expect_identical(read_outgroup(files, chrom = "chr2")$tracks, both$tracks["2"])
  expect_refusal(read_outgroup(files, chrom = 3), "asks for '3'.*'chr1', '2'")
  expect_refusal(read_outgroup(text_file(c(maf[1:3], maf[3]))), "No position is aligned")
})

test_that("the species of a MAF file are settled or listed", {
  file <- text_file(c(maf[1:3], "s far.x 0 4 + 9 ACGT"))
  expect_refusal(read_outgroup(file), "'far', 'out'.*species")
  expect_refusal(read_outgroup(file, species = "ou"), "'ou'.*'far', 'out'")
  expect_refusal(read_outgroup(file, species = "out", ingroup = "x"), "'far', 'in', 'out'")
  expect_refusal(read_outgroup(text_file(c(maf, maf[c(1, 3, 2)]))), "different species")
  names_in <- function(lines) names(read_outgroup(text_file(lines))$tracks)
  expect_identical(names_in(gsub("in[.]|out[.]", "", maf)), "chr1")
  expect_identical(names_in(sub("in.chr1", "NC_000022.11", maf)), "NC_000022.11")
  expect_identical(names_in(sub("in.chr1", "GCF_000001405.40.chr2", maf)), "chr2")
})

test_that("damaged blocks are errors that give the line", {
  refused <- function(lines, pattern) expect_refusal(read_outgroup(text_file(lines)), pattern)
  refused(c(axt, axt[1:2]), "Line 5 .*truncated")
  refused(c(axt[1:2], "ATGG"), "Line 3 .*4 columns.*has 9")
  refused(sub("18", "19", axt), "Line 2 .*8 bases.*give 9")
  refused(c(axt[1], "ACg-T1ACG", axt[3]), "Line 2 .*in place of bases")
  refused(c(axt, sub("11", "99999999999999999999", axt)), "Line 5 .*whole number")
  refused(c(axt, "1 chr1 30"), "Line 5 .*nine fields")
  refused(c(maf, maf[1:2]), "Line 5 .*truncated")
  refused(c(maf[1:2], "s out.chrA 0 4"), "Line 3 .*4 fields")
  refused(c(maf[1:2], "s out.chrA 0 3 + 9 ACG"), "Line 3 .*3 columns")
  refused(sub("20", "3", maf), "Line 2 .*past")
  refused(c(">1", "AC", ">chr1", "AC"), "Line 3 .*second sequence")
  refused(c(">1", "AC", ">2"), "Line 3 .*no bases")
})

test_that("FASTA gives differences only with a reference", {
  withr::local_seed(2)
  rows <- c(random_row(70000, 0), random_row(70000))
  reference <- text_file(c(">chr1 text", substring(rows[1], seq(1, 70000, 70), seq(70, 70000, 70))))
  file <- text_file(c(">ANCESTOR_for_chromosome:v1:1:1:70000:1", rows[2], ">2", "ACGT"))
  expect_message(read <- read_outgroup(file, reference = reference), "Left out 1 sequence")
  block <- plain_block("1", 1:70000, letters_of(rows[1]), letters_of(rows[2]))
  expect_identical(unpack_outgroup(read), plain_aligned(list(block)))

  alone <- read_outgroup(file, chrom = 1)
  expect_false(alone$has_differences)
  block$ingroup <- block$outgroup
  expect_identical(unpack_outgroup(alone), plain_aligned(list(block)))

  expect_refusal(read_outgroup(text_file(c(">1", "AC")), reference = reference), "2 bases.*70000")
  expect_refusal(read_outgroup(text_file(c(">9", "AC")), reference = reference), "No chromosome")
  expect_refusal(read_outgroup(text_file(axt), reference = reference), "only for the format")
})

test_that("a table reads the same from a file, with a header and as a data frame", {
  rows <- c("1 30 a t", "chr1 10 C G", "1 20 A -", "1 25 N c", "1 40 g G", "1 30 A T")
  expect_message(expect_message(read <- read_outgroup(text_file(rows)), "1 repeated"), "same base")
  expect_identical(read$tracks, list("1" = list(
    pos = c(10, 20, 25, 30), ingroup = as.raw(c(1, 0, 4, 0)), outgroup = as.raw(c(2, 4, 4, 3))
  )))
  expect_output(print(read), "2 positions marked as unaligned\n  2 differences")
  frame <- utils::read.table(text = c("chrom pos ingroup outgroup", rows), header = TRUE)
  turned <- text_file(c("outgroup,ingroup,pos,chrom", do.call(paste, c(frame[4:1], sep = ","))))
  for (table in list(frame[4:1], turned, text_file(c("a b c d", rows)))) {
    expect_identical(suppressMessages(read_outgroup(table)), read)
  }
})

test_that("a faulty table is refused", {
  refused <- function(lines, pattern) expect_refusal(read_outgroup(text_file(lines)), pattern)
  refused(c("1 5 A C", "1 6 A C", "1 5 A G"), "Line 1 .*line 3 .*different bases")
  refused(c("1 5 A C", "1 6 AT C"), "Line 2 .*'AT'")
  refused("1 0 A C", "Line 1 .*position 0")
  refused("1 4 5 A C", "5 columns")
  refused(c("chrom pos outgroup x", "1 5 A C"), "do not make a table")
  refused("1 5 A A", "no difference")
  expect_refusal(read_outgroup(data.frame(1, 1.5, "A", "C")), "Row 1 .*1.5")
})
