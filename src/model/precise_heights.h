// Tree heights to thousands of bits, which the identity for the spectrum needs.
#pragma once

#include <Eigen/Core>
#include <cstdint>

#include "common/workers.h"
#include "model/rates.h"

namespace balletr {

// Fixed-point numbers, one a row: number i is the sum over d of digits(i, d) / 2^(bits * d).
// Digits are signed and may exceed the base.
using Digits = Eigen::Array<std::int64_t, Eigen::Dynamic, Eigen::Dynamic>;

struct PreciseHeights {
  int bits;
  Digits digits;  // row m - 1 is H_m
};

// H_1 to H_n, each within 2^-precision.
PreciseHeights precise_heights(const Model& model, int n, int precision, Workers& workers);

// Carries, so that every digit but the first lies within half the base of zero.
void carry(Eigen::Ref<Digits> digits, int bits);

}  // namespace balletr
