# From the replicates' scores to true positive rates.

# Stacks each(null, alternative, sign) over scenarios, statistics and values of `near`. The scores
# that it gets are turned so that high means selection, and missing ones are -Inf.
per_curve <- function(scores, each) {
  keys <- c("scenario", "statistic", "near")
  curves <- unique(scores[scores$scenario != "neutral", keys, with = FALSE])
  rbindlist(lapply(seq_len(nrow(curves)), function(i) {
    curve <- curves[i]
    both <- scores[curve, on = keys[-1]]
    turned <- data.table::fcoalesce(both$sign * both$score, -Inf)
    sides <- lapply(c("neutral", curve$scenario), function(name) turned[both$scenario == name])
    data.table(curve, each(sides[[1]], sides[[2]], both$sign[1]))
  }))
}

# The interval joins two errors as independent: Wilson's for the share that passes, and the change
# in that share over the binomial interval of the cutoff's rank.
true_positive_rates <- function(null, alternative, fpr) {
  null <- c(Inf, sort(null, decreasing = TRUE))
  size <- length(null) - 1
  passing <- function(rank) {
    vapply(null[pmin(rank, size) + 1], function(at) mean(alternative > at), 0)
  }
  rank <- floor(fpr * size + 1e-9) + 1
  tpr <- passing(rank)
  spread <- stats::qnorm(0.975)^2 / length(alternative)
  wilson <- function(side) {
    (tpr + spread / 2 + side * sqrt(spread * tpr * (1 - tpr) + spread^2 / 4)) / (1 + spread)
  }
  error <- function(side, rank) sqrt((wilson(side) - tpr)^2 + (passing(rank) - tpr)^2)
  data.table(
    fpr = fpr, cutoff = null[rank + 1], tpr = tpr,
    lower = pmax(tpr - error(-1, stats::qbinom(0.025, size, fpr)), 0),
    upper = pmin(tpr + error(1, stats::qbinom(0.975, size, fpr) + 1), 1)
  )
}
