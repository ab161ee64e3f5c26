// Iterative refinement: a level is solved in double precision, the solution is rounded to one
// digit, and the residual, computed exactly in integers, is the right-hand side for the next digit.
//
// The four rates are rounded to doubles once. What follows is exact for those rates, so the
// cancellation in the spectrum does not magnify that rounding.
#include "model/precise_heights.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "model/level.h"

namespace balletr {
namespace {

__extension__ using Int128 = __int128;
// Residuals are small differences of products that overflow, so they are computed modulo 2^128.
__extension__ using Modular = unsigned __int128;

constexpr int kRateBits = 80;       // binary places of a rate or a residual
constexpr int kFrequencyBits = 62;  // binary places of x
constexpr int kGuardBits = 8;       // absorb the truncation of products
constexpr double kLargestDigit = 0x1p43;
constexpr const char* kDiverged = "The recursion did not converge for these parameters.";

Modular widen(std::int64_t value) { return static_cast<Modular>(value); }

Modular to_fixed(double rate) { return static_cast<Modular>(std::ldexp(rate, kRateBits)); }

double from_fixed(Modular value) {
  const auto low = static_cast<std::int64_t>(value);
  const auto high = static_cast<std::int64_t>((value - static_cast<Modular>(low)) >> 64);
  return (static_cast<double>(high) * 0x1p64 + static_cast<double>(low)) * 0x1p-80;
}

template <class Integer>
Integer rounded_shift(Integer value, int bits) {
  return (value + (Integer{1} << (bits - 1))) >> bits;
}

// A double-precision solve loses about one bit for each doubling of the transfer rates.
int digit_bits(const Rates& rates) {
  return std::min(40, 45 - static_cast<int>(std::log2(1 + rates.transfer1 + rates.transfer2)));
}

// H for every state of the current level (equation 8).
class StateHeights {
 public:
  StateHeights(const Rates& rates, int n, int places, int bits)
      : level_(rates, n),
        transfer1_(to_fixed(rates.transfer1)),
        transfer2_(to_fixed(rates.transfer2)),
        bits_(bits),
        current_(Digits::Zero(n + 3, places)),
        smaller_(current_),
        residual_(n + 1) {
    for (int k = 0; k <= n; ++k) {
      merge1_.push_back(to_fixed(rates.coalesce1) * pairs(k));
      merge2_.push_back(to_fixed(rates.coalesce2) * pairs(k));
    }
  }

  // Digit d of states 0 to m. A row of padding on each side makes states -1 and m + 1 readable.
  const std::int64_t* digit(Eigen::Index d) const { return &current_(1, d); }

  void solve_level(int m) {
    current_.swap(smaller_);
    level_.factorise(m);
    std::fill_n(residual_.begin(), m + 1, to_fixed(1));
    for (int d = 0; d < current_.cols(); ++d) solve_digit(m, d);
    carry(current_.topRows(m + 2), bits_);
  }

 private:
  void solve_digit(int m, int d) {
    const int shift = d == 0 ? 0 : bits_;
    const double base = std::ldexp(1, shift);
    const std::int64_t* smaller = &smaller_(1, d);
    std::int64_t* h = &current_(1, d);
    Modular* residual = residual_.data();
    const auto update_residual = [&](int k) {
      residual[k] = (residual[k] << shift) + merge1_[k] * widen(smaller[k - 1] - h[k]) +
                    merge2_[m - k] * widen(smaller[k] - h[k]) +
                    transfer1_ * widen(k * (h[k - 1] - h[k])) +
                    transfer2_ * widen((m - k) * (h[k + 1] - h[k]));
    };
    level_.solve(
        smaller, [&](int k) { return from_fixed(residual[k]) * base; },
        [&](int k, double value) {
          if (!(std::abs(value) < kLargestDigit)) throw std::runtime_error(kDiverged);
          h[k] = static_cast<std::int64_t>(value + std::copysign(0.5, value));
          if (k < m) update_residual(k + 1);
        });
    update_residual(0);
  }

  Level level_;
  std::vector<Modular> merge1_, merge2_;
  Modular transfer1_, transfer2_;
  int bits_;
  Digits current_;
  Digits smaller_;
  std::vector<Modular> residual_;
};

// Turns the binomial probabilities for m - 1 draws into those for m: w_k += x * (w_(k-1) - w_k).
void add_draw(Digits& weight, int m, double x, int bits) {
  const auto fixed_x = static_cast<std::int64_t>(std::ldexp(x, kFrequencyBits));
  std::vector<std::int64_t> remainder(m + 1, 0);
  for (int d = 0; d < weight.cols(); ++d) {
    std::int64_t* w = &weight(0, d);
    for (int k = m; k >= 0; --k) {
      const Int128 change = Int128{remainder[k]} * (std::int64_t{1} << bits) +
                            Int128{fixed_x} * ((k > 0 ? w[k - 1] : 0) - w[k]);
      const auto whole = static_cast<std::int64_t>(rounded_shift(change, kFrequencyBits));
      remainder[k] = static_cast<std::int64_t>(change - whole * (Int128{1} << kFrequencyBits));
      w[k] += whole;
    }
  }
}

// Equation 10, as a long multiplication from the last place to the first.
void average_states(const Digits& weight, const StateHeights& states, int m, PreciseHeights& out) {
  const Eigen::Index places = weight.cols();
  Int128 sum = 0;
  for (Eigen::Index place = places; place >= 0; --place) {
    for (Eigen::Index d = place == places ? 1 : 0; d <= std::min(place, places - 1); ++d) {
      const std::int64_t* w = &weight(0, d);
      const std::int64_t* h = states.digit(place - d);
      for (int k = 0; k <= m; ++k) sum += Int128{w[k]} * h[k];
    }
    const Int128 carried = place == 0 ? 0 : rounded_shift(sum, out.bits);
    if (place < places) {
      out.digits(m - 1, place) = static_cast<std::int64_t>(sum - carried * (Int128{1} << out.bits));
    }
    sum = carried;
  }
}

}  // namespace

PreciseHeights precise_heights(const Model& model, int n, int precision, Workers& workers) {
  const Rates rates(model);
  const int bits = digit_bits(rates);
  const int places = 1 + (precision + kGuardBits + bits - 1) / bits;
  PreciseHeights heights{bits, Digits::Zero(n, places)};
  StateHeights states(rates, n, places, bits);
  Digits weight = Digits::Zero(n + 1, places);
  weight(0, 0) = 1;
  add_draw(weight, 1, model.x, bits);
  for (int m = 2; m <= n; ++m) {
    workers.checkpoint();
    states.solve_level(m);
    add_draw(weight, m, model.x, bits);
    average_states(weight, states, m, heights);
  }
  return heights;
}

void carry(Eigen::Ref<Digits> digits, int bits) {
  for (Eigen::Index d = digits.cols() - 1; d > 0; --d) {
    for (Eigen::Index i = 0; i < digits.rows(); ++i) {
      const std::int64_t carried = rounded_shift(digits(i, d), bits);
      digits(i, d) -= carried * (std::int64_t{1} << bits);
      digits(i, d - 1) += carried;
    }
  }
}

}  // namespace balletr
