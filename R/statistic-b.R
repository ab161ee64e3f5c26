#' @section B0, B1 and B2:
#' The mixture tests of Cheng and DeGiorgio (2020, *Molecular Biology and Evolution* 37:3267-3291;
#' 2022, *Bioinformatics* 38:861-863), as in the program BalLeRMix+. A site `d` centimorgans from
#' the test position follows a beta-binomial spectrum with weight `exp(-A * d)`, and otherwise the
#' background. The test site itself is left out, as is any of weight below 1e-8. The score is twice
#' the log ratio at the best `x_hat`, `A_hat` and `dispersion_hat`. Where nothing beats the
#' background, it is 0 and those are `NA`.
#'
#' `"B2"` uses allele counts and substitutions, `"B1"` only which sites are polymorphic, and `"B0"`
#' only the counts of polymorphisms. On folded sites B0 and B2 are B0,MAF and B2,MAF. Choose them to
#' compare with published scans, or when the width of the footprint is unknown, since `A` is fitted.
#' B0 needs no outgroup. They take
#' * `x`, the equilibrium frequencies to try: by default 0.05 to 0.5 in steps of 0.05;
#' * `A`, the rates of decay for each centimorgan: by default 31 values from 100 to 1e8;
#' * `dispersion`, the first parameter of the beta-binomial: by default 51 values from 0.001 to 1e9.
#'   **Values below 1 model a sweep**, so a high score with such a `dispersion_hat` is no evidence
#'   of balancing selection. Give values above 1 to look for that alone;
#' * `overhang`: if `TRUE`, each window also uses the first site past its right end;
#' * `normalise`, for B1 only. The published B1 gives polymorphisms too little probability unless
#'   `x` is 0.5, so that the two kinds of site add up to less than one. The default, `FALSE`, keeps
#'   those scores. `TRUE` makes them add up to one, which raises scores by several units where
#'   substitutions are in excess.
#'
#' Time grows with the grids. `x = 2:5 / 10`, `dispersion = c(2, 10, 50, 1e4)` and
#' `A = c(300, 1000, 3000, 1e4)` look for balancing selection alone, and are far faster.
#'
#' The default grids are those of BalLeRMix+, and [read_background()] reads its helper files. The
#' differences from it are these.
#' * Its default window is the whole chromosome, which is `window = Inf` here.
#' * Its windows of a set size hold one site too many on the right. `overhang = TRUE` copies that.
#' * Its B2,MAF gives substitutions the probability of both a fixed and a lost allele, so that the
#'   classes add up to more than one and scores run into the hundreds everywhere. Here they add up
#'   to one.
#' * At a dispersion of 1e9 its probabilities carry a rounding error of about 5e-6, which moves high
#'   scores in the fourth decimal.
#' * `n_sites` counts the whole window, not the sites within reach of `A_hat`.
#' * B0 gives substitutions no weight, but they count towards `window` and are tested. Remove them
#'   from `sites` to count polymorphisms alone.
#' * There is no `--minCount`: the spectra include rare alleles even if the data lack them.
#' @name scan_balancing
#' @rdname scan_balancing
NULL

b_default_rates <- c(1:12 * 100, 7:12 * 200, 5:10 * 500, 6:10 * 1000, 1e6, 1e8)
b_default_dispersions <- c(
  0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 0.8, 1:9, 2:20 * 5, 11:20 * 10, 300, 500, 1e3, 1e4, 1e6, 1e9
)

# Classes of site times spectra. The table is held twice, at 8 bytes a cell.
largest_b_table <- 1e8

statistic_b <- function(kind) {
  with_counts <- function(data, x = NULL, A = NULL, dispersion = NULL, overhang = FALSE) {
    prepare_b(data, kind, b_grid(x, A, dispersion), check_flag(overhang), normalise = TRUE)
  }
  without_counts <- function(data, x = NULL, A = NULL, dispersion = NULL, overhang = FALSE,
                             normalise = FALSE) {
    prepare_b(data, kind, b_grid(x, A, dispersion), check_flag(overhang), check_flag(normalise))
  }
  new_statistic(
    if (kind == "B1") without_counts else with_counts,
    needs = c(if (kind != "B0") "substitutions", if (kind != "B1") "spectrum"),
    uses = c("distance", "background")
  )
}

b_grid <- function(x, A, dispersion) {
  check_number(A, above = 0, null = TRUE, size = NULL)
  check_number(dispersion, min = 1e-6, max = 1e12, null = TRUE, size = NULL)
  if (max(length(A), length(dispersion)) > 1000) {
    fail("{.arg A} and {.arg dispersion} may each have at most 1,000 values.")
  }
  list(
    x = frequency_grid(x, theta = NULL), A = sort(unique(A %||% b_default_rates)),
    dispersion = sort(unique(dispersion %||% b_default_dispersions))
  )
}

prepare_b <- function(data, kind, grid, overhang, normalise) {
  if (!is.null(describe_cut_off(data$classes, data$folded))) {
    warn("Rare alleles seem to have been filtered out, but the spectra of {kind} include them.")
  }
  classes <- b_classes(data, kind)
  rows <- classes$rows
  spectra <- expand.grid(dispersion = grid$dispersion, x = grid$x)
  if (as.double(nrow(rows)) * nrow(spectra) > largest_b_table) {
    fail(c(
      "{commas(nrow(rows))} classes of site by {commas(nrow(spectra))} pairs of {.arg x} and
       {.arg dispersion} pass the limit of {commas(largest_b_table)}.",
      i = "Give fewer values of {.arg x} or {.arg dispersion}."
    ))
  }
  background <- b_background(rows, data$background, kind)
  ratios <- vapply(seq_len(nrow(spectra)), function(i) {
    b_probability(rows, spectra$x[i], spectra$dispersion[i], kind, data$folded, normalise)
  }, background) / background
  dim(ratios) <- c(nrow(rows), nrow(spectra))
  common <- utils::head(order(-background), 60)
  sorted <- alike_order(sqrt(ratios[common, , drop = FALSE] * background[common]))
  list(
    score = b_scorer(classes$index, ratios[, sorted, drop = FALSE], spectra[sorted, ], grid$A,
      overhang, data$Ne
    ),
    settings = c(grid, if (overhang) list(overhang = TRUE), if (!normalise) list(normalise = FALSE))
  )
}

# The distinct `rows` that the statistic tells apart, and an `index` from classes of site to them.
b_classes <- function(data, kind) {
  index <- as.list(data$classes)[c("n", "count")]
  fixed <- substitution_classes(data)
  all <- setDT(list(n = index$n, count = index$count * (kind != "B1"), fixed = fixed))
  counts <- which(!fixed | kind != "B0")
  if (!length(counts)) fail("B0 needs polymorphisms, and {.arg sites} has none.")
  rows <- unique(all[counts])
  index$row <- data.table::fcoalesce(rows[all, on = names(all), which = TRUE], 0L)
  list(rows = rows, index = index)
}

b_scorer <- function(index, ratios, spectra, A, overhang, Ne) {
  # An argument that is not yet evaluated would take its caller's whole frame to each worker.
  list(index, ratios, spectra, A, overhang, Ne)
  function(plan, job) {
    # A plan's scale is in rho, of which a centimorgan has Ne / 50.
    rates <- A * plan$scale * 50 / Ne
    scan <- cpp_scan_mixture(plan, index, ratios, rates, overhang, instruction_set(), job)
    c(scan[c("chrom", "pos", "score", "n_sites")], list(
      x_hat = spectra$x[scan$spectrum], A_hat = A[scan$rate],
      dispersion_hat = spectra$dispersion[scan$spectrum]
    ))
  }
}
