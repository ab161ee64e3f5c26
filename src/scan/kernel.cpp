#include "scan/kernel.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <stdexcept>

// MinGW does not align the stack for AVX registers.
#if defined(__x86_64__) && !defined(_WIN32)
#define BALLETR_HAS_AVX 1
#endif

// One body serves every instruction set: it is inlined into functions with different targets.
#define BALLETR_INLINE __attribute__((always_inline)) inline

namespace balletr {
namespace {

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

  // exp(-t), within 3e-13 of its value, for t up to 128; beyond that, exp(-128).
  BALLETR_INLINE static void decay(const Real& t, Real& result) {
    constexpr double kLimit = 128;
    constexpr double kLog2 = 0.693147180559945309;
    constexpr double kRounder = 6755399441055744.0;  // adding 1.5 * 2^52 rounds to a whole number
    const Real room = kLimit - t;
    const Real capped = kLimit - 0.5 * (room + (Real)((Bits)room & (~std::uint64_t{0} >> 1)));
    const Real halvings = capped * (1 / kLog2) + kRounder;
    const Real r = (halvings - kRounder) * kLog2 - capped;
    const Real r2 = r * r;
    const Real r4 = r2 * r2;
    const Real low = (1 + r) + r2 * (1. / 2 + r * (1. / 6));
    const Real middle = (1. / 24 + r * (1. / 120)) + r2 * (1. / 720 + r * (1. / 5040));
    const Real high = (1. / 40320 + r * (1. / 362880)) + r2 * (1. / 3628800);
    const Real taylor = low + r4 * (middle + r4 * high);
    result = (Real)((Bits)taylor - ((Bits)halvings << 52));
  }
};

template <int Width, int Terms>
BALLETR_INLINE void run_steps(const KernelShape& shape, const Step* steps, std::size_t count,
                              double* state) {
  using L = Lanes<Width>;
  using Real = typename L::Real;
  constexpr int kVectors = Terms / Width;
  const int grid = shape.grid;
  for (std::size_t i = 0; i < count; ++i) {
    const Step step = steps[i];
    Real moved[kVectors], faded[kVectors];
#pragma GCC unroll 6
    for (int v = 0; v < kVectors; ++v) {
      Real rate;
      L::load(shape.rates + v * Width, rate);
      L::decay(rate * step.advance, moved[v]);
      L::decay(rate * step.distance, faded[v]);
    }
    for (int x = 0; x < grid; ++x) {
      Real total{};
#pragma GCC unroll 24
      for (int v = 0; v < kVectors; ++v) {
        const int at = x * Terms + v * Width;
        Real value, enter, leave;
        L::load(state + at, value);
        L::load(step.enter + at, enter);
        L::load(step.leave + at, leave);
        value = value * moved[v] + (enter - leave * faded[v]);
        std::memcpy(state + at, &value, sizeof value);
        total = v == 0 ? value : total + value;
      }
      if (step.sums != nullptr) step.sums[x] += L::sum(total);
    }
  }
}

template <int Width>
BALLETR_INLINE void run_any(const KernelShape& shape, const Step* steps, std::size_t count,
                            double* state) {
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
