#' @keywords internal
#' @useDynLib balletr, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom data.table := .N .SD data.table rbindlist setDT setattr setnames setorderv
#' @importFrom rlang %||% .data
"_PACKAGE"
