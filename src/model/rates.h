// The Kaplan-Darden-Hudson model: the genealogy of a neutral site linked to a balanced one.
// Time is in units of 2N generations. Equation numbers are those of the preprint of DeGiorgio,
// Lohmueller and Nielsen.
#pragma once

namespace balletr {

struct Model {
  double x;       // frequency of allele A1
  double rho;     // 2Nr between the two sites
  double theta1;  // mutation from A1 to A2
  double theta2;  // mutation from A2 to A1
};

// The four events of equations 2 to 6, for each pair (coalescence) or lineage (transfer).
struct Rates {
  double coalesce1;
  double coalesce2;
  double transfer1;  // from an A1 background to an A2 background, going back in time
  double transfer2;

  explicit Rates(const Model& model) {
    const double x = model.x;
    const double beta1 = model.theta1 + model.rho * (1 - x);
    const double beta2 = model.theta2 + model.rho * x;
    coalesce1 = 1 / x;
    coalesce2 = 1 / (1 - x);
    transfer1 = beta2 * (1 - x) / x;
    transfer2 = beta1 * x / (1 - x);
  }
};

constexpr int pairs(int k) { return k * (k - 1) / 2; }

// Beyond this rho a quantity differs from its neutral value by c / rho, to within rounding.
constexpr double kFarRho = 1e9;

// Solves at min(rho, kFarRho) and carries the result towards `neutral`, so that rho may be
// infinite.
template <class Value, class Solve>
Value at_any_rho(Model model, const Value& neutral, const Solve& solve) {
  if (model.rho <= kFarRho) return solve(model);
  const double share = kFarRho / model.rho;
  if (share == 0) return neutral;
  model.rho = kFarRho;
  return neutral + (solve(model) - neutral) * share;
}

}  // namespace balletr
