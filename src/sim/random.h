// Random numbers for one replicate. The standard library's distributions differ between
// compilers, so a seed would not give the same sites everywhere.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>

namespace balletr {

class Random {
 public:
  Random(std::int64_t seed, std::uint32_t replicate) {
    const auto bits = static_cast<std::uint64_t>(seed);
    std::seed_seq words{static_cast<std::uint32_t>(bits), static_cast<std::uint32_t>(bits >> 32),
                        replicate};
    engine_.seed(words);
  }

  // Between 0 and 1, and never either.
  double uniform() { return (static_cast<double>(engine_() >> 12) + 0.5) * 0x1p-52; }

  std::int64_t below(std::int64_t limit) {
    return std::min(static_cast<std::int64_t>(uniform() * static_cast<double>(limit)), limit - 1);
  }

  double exponential() { return -std::log(uniform()); }

  double normal() {
    constexpr double kTwoPi = 6.283185307179586;
    const double radius = std::sqrt(2 * exponential());
    return radius * std::cos(kTwoPi * uniform());
  }

  // Exact while the rarer outcome is expected under 50 times, and a rounded normal from there.
  double binomial(double trials, double p) {
    if (p > 0.5) return trials - binomial(trials, 1 - p);
    const double mean = trials * p;
    if (mean >= 50) {
      return std::clamp(std::round(mean + std::sqrt(mean * (1 - p)) * normal()), 0.0, trials);
    }
    const double odds = p / (1 - p);
    double mass = std::exp(trials * std::log1p(-p));
    double k = 0;
    for (double left = uniform() - mass; left > 0 && mass > 0 && k < trials; left -= mass) {
      mass *= odds * (trials - k) / (k + 1);
      ++k;
    }
    return k;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace balletr
