# Checks of a command's outputs, made before its work starts.

# Refuses an output that cannot be written, is given twice, or is also an input. Paths are compared
# after resolving symbolic links. A hard link needs no check, because an output is replaced by
# renaming, which leaves the other name with the old content.
check_outputs <- function(outputs, inputs = character()) {
  outputs <- unlist(outputs, use.names = FALSE)
  inputs <- as.character(unlist(inputs, use.names = FALSE))
  paths <- real_path(vapply(outputs, check_writable, "", arg = "output", USE.NAMES = FALSE))
  source <- match(paths, real_path(inputs))
  clash <- which(!is.na(source))[1]
  if (!is.na(clash)) {
    fail(c(
      "The output '{outputs[clash]}' is also the input '{inputs[source[clash]]}'.",
      i = "Give the output another name."
    ))
  }
  if (anyDuplicated(paths)) fail("'{outputs[duplicated(paths)][1]}' is given for two outputs.")
  invisible(outputs)
}

# One spelling for each file, whether or not it exists yet.
real_path <- function(paths) {
  resolve <- function(path) normalizePath(path, winslash = "/", mustWork = FALSE)
  absent <- !file.exists(paths)
  paths[absent] <- file.path(resolve(dirname(paths[absent])), basename(paths[absent]))
  resolve(paths)
}
