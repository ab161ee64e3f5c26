#include "bind.h"
#include "model/decay_table.h"
#include "model/moments.h"
#include "model/spectrum.h"

namespace {

// Solves the model at each pair of x and rho. Column i of the result holds solution i.
template <class Solve>
Rcpp::NumericMatrix solve_each(int rows, const std::vector<double>& x,
                               const std::vector<double>& rho, const std::vector<double>& theta,
                               const Rcpp::List& job, const Solve& solve) {
  Rcpp::NumericMatrix result(rows, static_cast<int>(x.size()));
  double* const out = result.begin();
  balletr::Workers workers = balletr::make_workers(job);
  workers.run(x.size(), [&](std::size_t i, int) {
    const auto solution = solve(balletr::Model{x[i], rho[i], theta[0], theta[1]}, workers);
    std::copy_n(solution.data(), rows, out + i * rows);
  });
  return result;
}

}  // namespace

// Heights for samples of 1 to n, then lengths for the same.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_tree_moments(int n, const std::vector<double>& x,
                                     const std::vector<double>& rho,
                                     const std::vector<double>& theta, const Rcpp::List& job) {
  return solve_each(2 * n, x, rho, theta, job, [n](const auto& model, auto& workers) {
    return balletr::tree_moments(model, n, workers);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_branch_lengths(int n, const std::vector<double>& x,
                                       const std::vector<double>& rho,
                                       const std::vector<double>& theta, const Rcpp::List& job) {
  return solve_each(n - 1, x, rho, theta, job, [n](const auto& model, auto& workers) {
    return balletr::branch_lengths(model, n, workers);
  });
}

// `values` holds one function after another, each at all the nodes.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_decay(const std::vector<double>& rates, const std::vector<double>& nodes,
                         const Rcpp::NumericVector& values) {
  const R_xlen_t columns = values.size() / static_cast<R_xlen_t>(nodes.size());
  Rcpp::NumericVector coefficients(Rcpp::no_init(columns * static_cast<R_xlen_t>(rates.size())));
  const double error =
      balletr::fit_decay(rates, nodes, values.begin(), columns, coefficients.begin());
  using Rcpp::_;
  return Rcpp::List::create(_["rates"] = rates, _["coefficients"] = coefficients,
                            _["error"] = error);
}
