#include "bind_scan.h"
#include "scan/window_sums.h"

// `values` has a row for each of `classes`. The sums of its first column are returned as the
// score, and those of the others under the names in `own`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_scan_sums(const Rcpp::List& plan, const Rcpp::List& classes,
                         const Rcpp::NumericMatrix& values, const std::vector<std::string>& own,
                         const Rcpp::List& job) {
  if (values.nrow() != Rf_xlength(classes["n"]) ||
      values.ncol() != static_cast<int>(own.size()) + 1) {
    Rcpp::stop("Internal error: `values` has the wrong shape.");
  }
  balletr::Workers workers = balletr::make_workers(job);
  const balletr::Layout layout = balletr::as_layout(plan);
  const balletr::ClassValues by_class{values.nrow(), values.ncol(),
                                      balletr::borrow<INTSXP>(classes, "n"),
                                      balletr::borrow<INTSXP>(classes, "count"), values.begin()};
  const balletr::WindowSums sums(layout.sites, by_class, workers);
  return balletr::run_scan(
      plan, layout, own, workers,
      [&](const auto& chunk, int, const auto& columns) { sums.sum(chunk, columns); });
}
