#include "vcf/hardy_weinberg.h"

#include <cmath>

namespace balletr {

double excess_heterozygotes(int homozygotes1, int heterozygotes, int homozygotes2) {
  if (heterozygotes < 2) return 1;
  const auto log_factorial = [](double k) { return std::lgamma(k + 1); };
  double a = homozygotes1, h = heterozygotes, b = homozygotes2;
  double term = std::exp(h * std::log(2.0) + log_factorial(a + h + b) - log_factorial(a) -
                         log_factorial(h) - log_factorial(b) + log_factorial(2 * a + h) +
                         log_factorial(2 * b + h) - log_factorial(2 * (a + h + b)));

  // Terms are summed away from the mode, so they shrink and the sum can stop early.
  constexpr double kNegligible = 1e-17;
  double tail = 0;
  if (4 * a * b <= (h + 1) * (h + 2)) {
    while (term > kNegligible * tail) {
      tail += term;
      term *= 4 * a-- * b-- / ((h + 1) * (h + 2));
      h += 2;
    }
    return std::fmin(tail, 1);
  }
  while (term > kNegligible * tail) {
    term *= h * (h - 1) / (4 * ++a * ++b);
    tail += term;
    h -= 2;
  }
  return 1 - tail;
}

}  // namespace balletr
