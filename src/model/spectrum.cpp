// The sample is exchangeable, so the spectrum follows from the heights of smaller samples:
//
//   length_k = -C(n, k) * sum over j = 0 .. n - k of (-1)^j * C(n - k, j) * H_(k + j)
//
// The sum is the (n - k)-th difference of the heights. Its terms reach 3^n times the result.
#include "model/spectrum.h"

#include <cmath>

#include "model/precise_heights.h"

namespace balletr {
namespace {

// Row `row` of carried digits, times factor * 2^exponent. Either part alone may underflow a double.
double scaled_value(const PreciseHeights& numbers, int row, double factor, int exponent) {
  double value = 0;
  for (int d = static_cast<int>(numbers.digits.cols()) - 1; d >= 0; --d) {
    const auto digit = static_cast<double>(numbers.digits(row, d));
    value += std::ldexp(digit * factor, exponent - d * numbers.bits);
  }
  return value;
}

Eigen::ArrayXd solve_lengths(const Model& model, int n, Workers& workers) {
  constexpr int kDifferencesPerCarry = 16;  // each difference can double a digit
  PreciseHeights table = precise_heights(model, n, 44 + 8 * n / 5, workers);
  for (int order = 1; order < n; ++order) {
    for (int d = 0; d < table.digits.cols(); ++d) {
      for (int i = 0; i < n - order; ++i) table.digits(i, d) -= table.digits(i + 1, d);
    }
    if (order % kDifferencesPerCarry == 0 || order == n - 1) carry(table.digits, table.bits);
  }
  Eigen::ArrayXd lengths(n - 1);
  double choose = 1;  // C(n, k) is choose * 2^exponent
  int exponent = 0;
  for (int k = 1; k < n; ++k) {
    int gained = 0;
    choose = std::frexp(choose * (n - k + 1) / k, &gained);
    exponent += gained;
    lengths[k - 1] = -scaled_value(table, k - 1, choose, exponent);
  }
  return lengths;
}

}  // namespace

Eigen::ArrayXd branch_lengths(const Model& model, int n, Workers& workers) {
  Eigen::ArrayXd neutral(n - 1);
  for (int k = 1; k < n; ++k) neutral[k - 1] = 2.0 / k;
  return at_any_rho(model, neutral,
                    [&](const Model& near) { return solve_lengths(near, n, workers); });
}

}  // namespace balletr
