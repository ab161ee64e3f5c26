#include "scan/kernel.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <stdexcept>

// MinGW does not align the stack for AVX registers.
#if defined(__x86_64__) && !defined(_WIN32)
#define BALLETR_HAS_AVX 1
#endif

// One body serves every instruction set: it is inlined into functions with different targets.
#define BALLETR_INLINE __attribute__((always_inline)) inline
#define BALLETR_UNROLL _Pragma("GCC unroll 24")

namespace balletr {
namespace {

constexpr double kLog2 = 0.693147180559945309;

// The Taylor series of 2^r.
constexpr std::array<double, 9> kTaylor = [] {
  std::array<double, 9> terms{1};
  for (std::size_t i = 1; i < terms.size(); ++i)
    terms[i] = terms[i - 1] * kLog2 / static_cast<double>(i);
  return terms;
}();

// GCC drops a dependent attribute from an alias declaration, so these are typedefs.
template <int Width>
struct Vectors {
  typedef double Real __attribute__((vector_size(8 * Width)));
  typedef std::uint64_t Bits __attribute__((vector_size(8 * Width)));
};

template <int Width>
struct Lanes {
  using Real = typename Vectors<Width>::Real;
  using Bits = typename Vectors<Width>::Bits;

  // Vectors pass by reference, as passing by value has a different ABI for each target.
  BALLETR_INLINE static void load(const double* from, Real& to) {
    std::memcpy(&to, from, sizeof to);
  }

  BALLETR_INLINE static double sum(const Real& v) {
    if constexpr (Width == 2) {
      double pair[2];
      std::memcpy(pair, &v, sizeof v);
      return pair[0] + pair[1];
    } else {
      typename Lanes<Width / 2>::Real halves[2];
      std::memcpy(halves, &v, sizeof v);
      return Lanes<Width / 2>::sum(halves[0] + halves[1]);
    }
  }

  // Replaces each t by 2^-t, or by 2^-200 if that is more. The series is cut at a relative error of
  // 3e-10, but is exact to rounding for small t, where errors could build up over many steps.
  // The vectors go through it side by side, as one alone would wait on each multiplication.
  template <int Count>
  BALLETR_INLINE static void decay(Real* t) {
    constexpr double kRounder = 6755399441055744.0;  // adding 1.5 * 2^52 rounds to a whole number
    const Real limit = Real{} + 200;
    Real r[Count], series[Count];
    BALLETR_UNROLL for (int v = 0; v < Count; ++v) {
      const Real capped = t[v] < limit ? t[v] : limit;
      t[v] = capped + kRounder;
      r[v] = (t[v] - kRounder) - capped;
      series[v] = Real{} + kTaylor[8];
    }
    BALLETR_UNROLL for (int power = 7; power >= 0; --power) {
      BALLETR_UNROLL for (int v = 0; v < Count; ++v) series[v] = series[v] * r[v] + kTaylor[power];
    }
    BALLETR_UNROLL for (int v = 0; v < Count; ++v) {
      t[v] = (Real)((Bits)series[v] - ((Bits)t[v] << 52));
    }
  }
};

// factors[v] = exp(-rates[v] * distance)
template <int Width, int Terms>
BALLETR_INLINE void decay_factors(const double* rates, double distance,
                                  typename Lanes<Width>::Real* factors) {
  constexpr int kVectors = Terms / Width;
  constexpr int kGroup = kVectors <= 6       ? kVectors
                         : kVectors % 6 == 0 ? 6
                         : kVectors % 5 == 0 ? 5
                                             : 4;
  BALLETR_UNROLL for (int v = 0; v < kVectors; ++v) {
    Lanes<Width>::load(rates + v * Width, factors[v]);
    factors[v] *= distance * (1 / kLog2);
  }
  BALLETR_UNROLL for (int v = 0; v < kVectors; v += kGroup) {
    Lanes<Width>::template decay<kGroup>(factors + v);
  }
}

template <int Width, int Terms>
BALLETR_INLINE void run_steps(const KernelShape& shape, const Step* steps, std::size_t count,
                              double* state) {
  using L = Lanes<Width>;
  using Real = typename L::Real;
  constexpr int kVectors = Terms / Width;
  const int grid = shape.grid;
  Real totals[kLargestGrid];
  for (std::size_t i = 0; i < count; ++i) {
    const Step step = steps[i];
    Real moved[kVectors], faded[kVectors];
    decay_factors<Width, Terms>(shape.rates, step.advance, moved);
    decay_factors<Width, Terms>(shape.rates, step.distance, faded);
    for (int x = 0; x < grid; ++x) {
      Real total[2];
      BALLETR_UNROLL for (int v = 0; v < kVectors; ++v) {
        const int at = x * Terms + v * Width;
        Real value, enter, leave;
        L::load(state + at, value);
        L::load(step.enter + at, enter);
        L::load(step.leave + at, leave);
        value = value * moved[v] + (enter - leave * faded[v]);
        std::memcpy(state + at, &value, sizeof value);
        total[v % 2] = v < 2 ? value : total[v % 2] + value;
      }
      totals[x] = total[0] + total[1];
    }
    if (step.sums == nullptr) continue;
    for (int x = 0; x < grid; ++x) step.sums[x] += L::sum(totals[x]);
  }
}

template <int Width>
BALLETR_INLINE void run_any(const KernelShape& shape, const Step* steps, std::size_t count,
                            double* state) {
  if (shape.grid > kLargestGrid) throw std::invalid_argument("The grid of x is too large.");
  switch (shape.terms) {
    case 24:
      return run_steps<Width, 24>(shape, steps, count, state);
    case 32:
      return run_steps<Width, 32>(shape, steps, count, state);
    case 40:
      return run_steps<Width, 40>(shape, steps, count, state);
    case 48:
      return run_steps<Width, 48>(shape, steps, count, state);
    default:
      throw std::invalid_argument("The kernel has no version for this number of terms.");
  }
}

void run_portable(const KernelShape& shape, const Step* steps, std::size_t count, double* state) {
  run_any<2>(shape, steps, count, state);
}

#ifdef BALLETR_HAS_AVX
__attribute__((target("avx2,fma"))) void run_avx2(const KernelShape& shape, const Step* steps,
                                                  std::size_t count, double* state) {
  run_any<4>(shape, steps, count, state);
}

__attribute__((target("avx512f,avx2,fma"))) void run_avx512(const KernelShape& shape,
                                                            const Step* steps, std::size_t count,
                                                            double* state) {
  run_any<8>(shape, steps, count, state);
}
#endif

}  // namespace

std::vector<std::string> instruction_sets() {
  std::vector<std::string> sets;
#ifdef BALLETR_HAS_AVX
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    if (__builtin_cpu_supports("avx512f")) sets.emplace_back("avx512");
    sets.emplace_back("avx2");
  }
#endif
  sets.emplace_back("portable");
  return sets;
}

Kernel choose_kernel(const std::string& instruction_set) {
  const std::vector<std::string> sets = instruction_sets();
  if (std::find(sets.begin(), sets.end(), instruction_set) == sets.end()) {
    throw std::invalid_argument("This processor cannot run " + instruction_set + ".");
  }
#ifdef BALLETR_HAS_AVX
  if (instruction_set == "avx512") return run_avx512;
  if (instruction_set == "avx2") return run_avx2;
#endif
  return run_portable;
}

}  // namespace balletr
