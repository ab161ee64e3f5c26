# A temporary file of lines, or of raw bytes, that lasts as long as the calling test.
text_file <- function(content, ext = ".txt", open = file, env = parent.frame()) {
  path <- withr::local_tempfile(fileext = ext, .local_envir = env)
  if (is.character(content)) content <- charToRaw(paste0(content, "\n", collapse = ""))
  connection <- open(path, "wb")
  on.exit(close(connection))
  writeBin(content, connection)
  path
}

file_bytes <- function(path) readBin(path, "raw", file.size(path))

# The lines of a message are compared as one.
expect_refusal <- function(code, pattern) {
  error <- testthat::expect_error(suppressMessages(code), class = "balletr_error")
  testthat::expect_match(gsub("\\s+", " ", conditionMessage(error)), pattern)
}

# The columns alone, for comparing tables.
columns_of <- function(table) lapply(table, identity)
