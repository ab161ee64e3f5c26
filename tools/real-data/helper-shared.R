# The real files are not part of the project. BALLETR_SHARED names the folder that holds them.
shared_file <- function(...) {
  file.path(Sys.getenv("BALLETR_SHARED"), ...)
}
