#include "bind_scan.h"
#include "scan/mixture.h"

// `classes` has n, count and the `row` of `ratios`, which is 0 for sites that do not count.
// `ratios` has a column for each spectrum, and `rates` are for a unit of the plan's distances.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_scan_mixture(const Rcpp::List& plan, const Rcpp::List& classes,
                            const Rcpp::NumericMatrix& ratios, const std::vector<double>& rates,
                            bool overhang, const std::string& instruction_set,
                            const Rcpp::List& job) {
  balletr::Workers workers = balletr::make_workers(job);
  const balletr::Layout layout = balletr::as_layout(plan);
  const int* n = balletr::borrow<INTSXP>(classes, "n");
  const int* count = balletr::borrow<INTSXP>(classes, "count");
  const int* row = balletr::borrow<INTSXP>(classes, "row");
  balletr::ByClass<int> row_of;
  const R_xlen_t size = Rf_xlength(classes["n"]);
  for (R_xlen_t i = 0; i < size; ++i) row_of.at(n[i], count[i]) = row[i] - 1;
  const balletr::MixtureModel model{{ratios.begin(), ratios.nrow(), ratios.ncol()},
                                    {layout.sites, row_of},
                                    rates,
                                    overhang,
                                    balletr::choose_mixture_kernel(instruction_set)};
  return balletr::run_scan(plan, layout, {"spectrum", "rate"}, workers,
                           [&](const auto& chunk, int, const auto& columns) {
                             balletr::score_mixtures(model, layout, chunk, columns, workers);
                           });
}
