# Finished shares of work, kept on disk so that a rerun can skip them. A file is named after a hash
# of everything that its result depends on, so it is never found for other inputs or settings.

checkpoints <- new.env(parent = emptyenv())

is_checkpointing <- function() !is.null(checkpoints$folder)

# Once `code` has finished, files that it did not use are out of date, and go.
with_checkpoints <- function(folder, code) {
  dir.create(folder, showWarnings = FALSE)
  checkpoints$folder <- folder
  checkpoints$used <- character()
  on.exit(checkpoints$folder <- NULL)
  result <- code
  ours <- list.files(folder, "^[0-9a-f]{32}[.]rds$|^[.]balletr-", all.files = TRUE)
  unlink(file.path(folder, setdiff(ours, checkpoints$used)), expand = FALSE)
  result
}

# As map_shares(), in this process.
map_checkpoints <- function(label, names, share, work, threads) {
  common <- rlang::hash(list(getNamespaceVersion("balletr"), instruction_set(), contents_of(work)))
  update <- late_progress(environment(), name = label, total = length(names))
  kept <- 0
  results <- lapply(seq_along(names), function(i) {
    update(i - 1)
    part <- share(i)
    name <- paste0(rlang::hash(list(common, contents_of(part))), ".rds")
    checkpoints$used <- c(checkpoints$used, name)
    file <- file.path(checkpoints$folder, name)
    saved <- tryCatch(suppressWarnings(readRDS(file)), error = function(error) NULL)
    if (is.list(saved) && identical(saved$hash, rlang::hash(saved$bytes))) {
      kept <<- kept + 1
      return(unserialize(saved$bytes))
    }
    result <- work(part, list(threads = threads, report = function(done) NULL))
    bytes <- serialize(result, NULL, xdr = FALSE)
    write_atomically(file, function(path) {
      saveRDS(list(bytes = bytes, hash = rlang::hash(bytes)), path, compress = FALSE)
    })
    result
  })
  if (kept) {
    tell(sprintf("%s: kept %d of %d parts from an earlier run.", label, kept, length(names)))
  }
  results
}

# A value with each function replaced by its text and what it has captured, which unlike the
# function itself are the same in every session.
contents_of <- function(x, seen = list()) {
  if (is.function(x)) {
    return(list(deparse(x), contents_of(environment(x), seen)))
  }
  if (is.environment(x)) {
    if (identical(topenv(x), x) || any(vapply(seen, identical, NA, x))) {
      return(NULL)
    }
    captured <- as.list(x, all.names = TRUE, sorted = TRUE)
    return(contents_of(list(captured, parent.env(x)), c(seen, x)))
  }
  if (is.list(x)) lapply(x, contents_of, seen) else x
}
