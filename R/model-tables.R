# The model's probabilities for the classes that a scan meets, at every x and rho of a grid.

# Scans solve the model exactly up to this sample size, and extend that solution to larger ones.
largest_solved <- function() {
  check_number(
    getOption("balletr.exact_n", 500L),
    min = 500, max = largest_exact_spectrum, whole = TRUE, arg = "balletr.exact_n"
  )
}

describe_approximation <- function(n) {
  if (n > largest_solved()) {
    paste0("Approximated the model past ", largest_solved(), " genomes; see ?scan_balancing.")
  }
}

# The class of the solved model that stands for each observed class. `size` is the sample size, in
# steps of 2% past the solved range; `count` is out of min(size, largest_solved()), with that
# number itself for a substitution.
model_classes <- function(n, count, folded = FALSE) {
  if (folded) count <- ifelse(count == 0, n, count)
  solved <- largest_solved()
  large <- n > solved
  steps <- round(log(n / solved) / log(1.02))
  nearest <- pmin(pmax(round(count * solved / n), 1), solved - 1)
  data.table(
    size = as.integer(ifelse(large, round(solved * 1.02^steps), n)),
    count = as.integer(ifelse(large, ifelse(count == n, solved, nearest), count))
  )
}

# Calls each(size, tree) for every size and returns the results in the order of `sizes`. `tree`
# has `height` and `length`, with an element for each pair of rho and x (rho changing fastest),
# and if `spectrum` is true `branches`, with a row for each such pair and a column for each count.
map_trees <- function(sizes, x, rho, theta, spectrum, threads, each) {
  solved <- min(max(sizes), largest_solved())
  solve <- if (spectrum) cpp_branch_lengths else cpp_tree_moments
  table <- t(with_job("Solving the model", threads, function(job) {
    solve(solved, rep(x, each = length(rho)), rep(rho, length(x)), theta, job)
  }))
  results <- vector("list", length(sizes))
  for (i in order(sizes, decreasing = TRUE)) {
    m <- min(sizes[i], solved)
    if (spectrum) {
      while (ncol(table) >= m) table <- drop_one_genome(table)
      tree <- list(
        height = drop(table %*% (seq_len(m - 1) / m)), length = rowSums(table), branches = table
      )
    } else {
      tree <- list(height = table[, m], length = table[, solved + m])
    }
    # Further genomes coalesce so fast that the selected site hardly affects them.
    tree$height <- tree$height + neutral_height(sizes[i]) - neutral_height(m)
    tree$length <- tree$length + neutral_length(sizes[i]) - neutral_length(m)
    results[[i]] <- each(sizes[i], tree)
  }
  results
}

# Hypergeometric down-sampling of branch lengths from n genomes to n - 1.
drop_one_genome <- function(branches) {
  n <- ncol(branches) + 1
  k <- seq_len(n - 2)
  points <- nrow(branches)
  branches[, k, drop = FALSE] * rep((n - k) / n, each = points) +
    branches[, k + 1, drop = FALSE] * rep((k + 1) / n, each = points)
}

neutral_height <- function(n) 2 * (1 - 1 / n)

neutral_length <- function(n) 2 * harmonic(n - 1)

# The neutral probability that an informative site is a substitution.
neutral_substitution <- function(n, divergence) {
  branch <- 2 * divergence - neutral_height(n)
  branch / (branch + neutral_length(n))
}
