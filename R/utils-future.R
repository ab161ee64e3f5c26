# Work beyond this process. A task is cut into shares, each of which becomes one future.

# Some backends have no limit on workers, and each job costs seconds in a scheduler's queue.
most_shares <- 100L

# No plan can have been set unless future is loaded, so it is never loaded here.
has_workers <- function() {
  isNamespaceLoaded("future") && !inherits(future::plan(), "sequential")
}

works_in_shares <- function() is_checkpointing() || has_workers()

share_count <- function() min(2 * future::nbrOfWorkers(), most_shares)

# Cuts items into at most `count` runs of about equal weight, and returns the indices of each. Runs
# keep the order of the items, so results need only be joined end to end.
balanced_runs <- function(weights, count = if (is_checkpointing()) most_shares else share_count()) {
  if (is_checkpointing() && length(weights) <= count) {
    return(as.list(seq_along(weights)))
  }
  weights <- as.double(weights)
  middles <- (cumsum(weights) - weights / 2) / sum(weights)
  unname(split(seq_along(weights), as.integer(middles * count)))
}

# Returns work(share(i), job) for each of `names`, which describe the shares in errors. `work` and
# its environment go to every worker; `share` stays here, and is called only once a worker is free.
map_shares <- function(label, names, share, work, threads = 1L) {
  map <- if (is_checkpointing()) map_checkpoints else map_futures
  map(label, names, share, work, threads)
}

map_futures <- function(label, names, share, work, threads) {
  update <- late_progress(environment(), name = label, total = length(names))
  workers <- future::nbrOfWorkers()
  futures <- outcomes <- vector("list", length(names))
  on.exit(cancel_futures(futures))
  started <- 0L
  pause <- 0.01
  repeat {
    done <- lengths(outcomes) > 0
    update(sum(done))
    # The first fault in the order of the input is the one that a single process would meet.
    faulty <- which(vapply(outcomes, function(outcome) !is.null(outcome$error), NA))[1]
    if (all(done[seq_len(min(faulty, length(names), na.rm = TRUE))])) break
    if (is.na(faulty) && started < length(names) && started - sum(done) < workers) {
      started <- started + 1L
      task <- new_task(share(started), work, threads)
      futures[[started]] <- naming_share(started, names, launch_task(task))
      pause <- 0.01
      next
    }
    Sys.sleep(pause)
    pause <- min(1.2 * pause, 2)
    for (i in which(!done[seq_len(started)])) {
      outcomes[i] <- list(naming_share(i, names, collect_task(futures[[i]])))
      if (!is.null(outcomes[[i]])) futures[i] <- list(NULL)
    }
  }
  if (!is.na(faulty)) raise_here(outcomes[[faulty]]$error)
  lapply(outcomes, `[[`, "value")
}

# Workers use this session's vector instructions, since each set rounds in its own way.
new_task <- function(share, work, threads) {
  list(
    run = run_task, share = share, work = work, threads = threads,
    version = getNamespaceVersion("balletr"),
    instructions = getOption("balletr.instructions", cpp_instruction_sets()[1])
  )
}

launch_task <- function(task) {
  # The default limit guards against data that is sent by accident, which a share is not.
  old <- options(future.globals.maxSize = getOption("future.globals.maxSize", Inf))
  on.exit(options(old))
  future::future(
    quote(task$run(task)),
    substitute = FALSE, envir = new.env(parent = baseenv()), globals = list(task = task),
    packages = "balletr", seed = NULL
  )
}

# Runs on the worker. A fault of the input comes back as a value, to tell it from a lost worker.
run_task <- function(task) {
  version <- getNamespaceVersion("balletr")
  if (version != task$version) {
    stop("The worker has balletr ", version, ", not ", task$version, ".", call. = FALSE)
  }
  old <- options(balletr.instructions = task$instructions)
  on.exit(options(old))
  threads <- as.integer(min(task$threads, future::availableCores()))
  job <- list(threads = threads, report = function(done) NULL)
  tryCatch(list(value = task$work(task$share, job)), balletr_error = function(error) {
    error[c("trace", "call")] <- NULL
    list(error = error)
  })
}

# NULL while the task is running.
collect_task <- function(future) {
  if (future::resolved(future)) {
    outcome <- future::value(future)
    if (!any(c("value", "error") %in% names(outcome))) stop("It gave no result.", call. = FALSE)
    outcome
  }
}

naming_share <- function(i, names, code) {
  tryCatch(code, error = function(error) {
    fail(c(
      "The worker for share {i} of {length(names)} ({names[i]}) failed, so there is no result.",
      x = "{conditionMessage(error)}",
      i = "If it was killed, it may have run out of memory or time. Call {.fn future::plan} again
           for new workers."
    ))
  })
}

raise_here <- function(error) {
  error$call <- user_call()
  stop(error)
}

# Older versions of future cannot cancel, and their jobs run to the end.
cancel_futures <- function(futures) {
  if ("cancel" %in% getNamespaceExports("future")) {
    cancel <- getExportedValue("future", "cancel")
    for (future in Filter(Negate(is.null), futures)) try(cancel(future), silent = TRUE)
  }
}

# Joins the vectors of each name, end to end.
join_parts <- function(parts, fields = names(parts[[1]])) {
  lapply(stats::setNames(nm = fields), function(field) {
    unlist(lapply(parts, `[[`, field), use.names = FALSE)
  })
}
