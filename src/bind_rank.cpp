#include "bind.h"
#include "rank/scores.h"

namespace {

// `scan` is the list that index_scan() makes.
balletr::Scores as_scores(const Rcpp::List& scan) {
  return {balletr::borrow<REALSXP>(scan, "pos"), balletr::borrow<REALSXP>(scan, "score"),
          Rf_xlength(scan["pos"]), Rcpp::as<double>(scan["sign"])};
}

}  // namespace

// The first row of each run of one name, or nothing if a position is missing or falls within a run.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_sorted_runs(const Rcpp::CharacterVector& chrom,
                                 const Rcpp::NumericVector& pos) {
  const SEXP* names = STRING_PTR_RO(chrom);
  const double* at = REAL_RO(pos);
  std::vector<int> first;
  for (R_xlen_t i = 0, size = pos.size(); i < size; ++i) {
    const bool starts = i == 0 || names[i] != names[i - 1];
    if (!std::isfinite(at[i]) || (!starts && at[i] < at[i - 1])) return {};
    if (starts) first.push_back(static_cast<int>(i + 1));
  }
  return first;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_quantiles(const Rcpp::List& scan,
                                  const std::vector<double>& probabilities) {
  return balletr::quantiles(as_scores(scan), probabilities);
}

// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_thin(const Rcpp::List& scan, const std::vector<double>& offsets, double left,
                          double right, int columns, int rows) {
  const balletr::Scores scores = as_scores(scan);
  std::vector<std::ptrdiff_t> starts;
  for (const int first : Rcpp::IntegerVector(scan["first"])) starts.push_back(first - 1);
  starts.push_back(scores.size);
  std::vector<int> kept;
  for (const auto row : balletr::thin(scores, starts, offsets, {left, right, columns, rows})) {
    kept.push_back(static_cast<int>(row + 1));
  }
  return kept;
}

// `chrom` numbers each range's chromosome in the scan, or is NA.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_best_between(const Rcpp::List& scan, const Rcpp::IntegerVector& chrom,
                            const Rcpp::NumericVector& start, const Rcpp::NumericVector& end) {
  const balletr::Scores scores = as_scores(scan);
  const Rcpp::IntegerVector first = scan["first"], last = scan["last"];
  Rcpp::IntegerVector row(chrom.size(), NA_INTEGER), count(chrom.size());
  for (R_xlen_t i = 0; i < chrom.size(); ++i) {
    if (i % 1024 == 0) Rcpp::checkUserInterrupt();
    if (chrom[i] == NA_INTEGER) continue;
    const int c = chrom[i] - 1;
    const auto best = balletr::best_between(scores, first[c] - 1, last[c], start[i], end[i]);
    if (best.row >= 0) row[i] = static_cast<int>(best.row + 1);
    count[i] = static_cast<int>(best.count);
  }
  return Rcpp::List::create(Rcpp::_["row"] = row, Rcpp::_["count"] = count);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_shares_within(const Rcpp::List& scan, const std::vector<double>& levels) {
  return balletr::shares_within(as_scores(scan), levels);
}
