check_threads <- function(threads) {
  threads <- threads %||% getOption("balletr.threads", 2L)
  as.integer(check_number(threads, min = 1, max = 1024, whole = TRUE, arg = "threads"))
}

# Runs work(job), where `job` gives compiled code its threads and a way to report progress. The
# bar is made only once the work has lasted a second, so that short calls pay nothing for it.
with_job <- function(label, threads, work) {
  frame <- environment()
  started <- Sys.time()
  bar <- NULL
  report <- function(done) {
    if (is.null(bar)) {
      if (difftime(Sys.time(), started, units = "secs") < 1) {
        return(invisible())
      }
      bar <<- cli::cli_progress_bar(label, total = 1000, auto_terminate = FALSE, .envir = frame)
    }
    cli::cli_progress_update(set = floor(1000 * min(done, 1)), id = bar)
  }
  work(list(threads = check_threads(threads), report = report))
}
