// Log likelihood ratios as sums of exponentials in rho.
#pragma once

#include <cstddef>
#include <vector>

#include "common/aligned.h"

namespace balletr {

// Fits each of `columns` functions, given by its `values` at the nodes, with the sum over j of
// coefficient[j] * exp(-rates[j] * rho), by least squares. Returns the largest residual.
double fit_decay(const std::vector<double>& rates, const std::vector<double>& nodes,
                 const double* values, std::ptrdiff_t columns, double* coefficients);

// Coefficients by row, then x, then rate, laid out for the kernel.
class DecayTable {
 public:
  DecayTable(std::vector<double> rates, int grid, const double* coefficients, std::size_t size);

  const std::vector<double>& rates() const { return rates_; }
  int grid() const { return grid_; }
  std::size_t row_size() const { return rates_.size() * grid_; }
  const double* row(std::size_t i) const { return coefficients_.data() + i * row_size(); }
  // A row's value at rho = 0, by x.
  const double* at_zero(std::size_t i) const { return &at_zero_[i * grid_]; }

 private:
  std::vector<double> rates_;
  int grid_;
  AlignedArray coefficients_;
  std::vector<double> at_zero_;
};

}  // namespace balletr
