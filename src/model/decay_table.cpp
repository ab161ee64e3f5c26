#include "model/decay_table.h"

#include <Eigen/Core>
#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace balletr {

double fit_decay(const std::vector<double>& rates, const std::vector<double>& nodes,
                 const double* values, std::ptrdiff_t columns, double* coefficients) {
  using Eigen::Index;
  using Eigen::Map;
  using Eigen::MatrixXd;
  const auto terms = static_cast<Index>(rates.size());
  const auto points = static_cast<Index>(nodes.size());
  MatrixXd basis(points, terms);
  for (Index j = 0; j < terms; ++j) {
    for (Index i = 0; i < points; ++i) basis(i, j) = std::exp(-rates[j] * nodes[i]);
  }

  // The basis is ill-conditioned, so Q and R are applied in turn: a pseudo-inverse would lose the
  // digits that the coefficients need in order to cancel.
  const Eigen::HouseholderQR<MatrixXd> qr(basis);
  const MatrixXd q = qr.householderQ();
  const MatrixXd r = qr.matrixQR().topRows(terms);
  const MatrixXd rotate = q.transpose();

  constexpr Index kBatch = 256;
  double error = 0;
  for (Index begin = 0; begin < columns; begin += kBatch) {
    const Index size = std::min(kBatch, columns - begin);
    const MatrixXd rotated = rotate * Map<const MatrixXd>(values + begin * points, points, size);
    MatrixXd fitted = rotated.topRows(terms);
    r.triangularView<Eigen::Upper>().solveInPlace(fitted);
    std::copy_n(fitted.data(), fitted.size(), coefficients + begin * terms);
    const MatrixXd residuals = q.rightCols(points - terms) * rotated.bottomRows(points - terms);
    error = std::max(error, residuals.cwiseAbs().maxCoeff());
  }
  return error;
}

DecayTable::DecayTable(std::vector<double> rates, int grid, const double* coefficients,
                       std::size_t size)
    : rates_(std::move(rates)), grid_(grid), coefficients_(size) {
  std::copy_n(coefficients, size, coefficients_.data());
  for (const double* a = coefficients; a < coefficients + size; a += rates_.size()) {
    at_zero_.push_back(std::accumulate(a, a + rates_.size(), 0.0));
  }
}

}  // namespace balletr
