#include "model/moments.h"

#include "model/level.h"

namespace balletr {
namespace {

Eigen::ArrayX2d neutral_moments(int n) {
  Eigen::ArrayX2d moments = Eigen::ArrayX2d::Zero(n, 2);
  for (int m = 2; m <= n; ++m) {
    moments(m - 1, 0) = 2 - 2.0 / m;
    moments(m - 1, 1) = moments(m - 2, 1) + 2.0 / (m - 1);
  }
  return moments;
}

// Turns the binomial probabilities for m - 1 draws into those for m.
void add_draw(Eigen::ArrayXd& weight, int m, double x) {
  constexpr double kNegligible = 1e-200;  // subnormal numbers are slow
  for (int k = m; k > 0; --k) {
    const double value = x * weight[k - 1] + (1 - x) * weight[k];
    weight[k] = value < kNegligible ? 0 : value;
  }
  weight[0] = weight[0] < kNegligible ? 0 : weight[0] * (1 - x);
}

Eigen::ArrayX2d solve_moments(const Model& model, int n, Workers& workers) {
  Level level(Rates(model), n);
  Eigen::ArrayX2d moments = Eigen::ArrayX2d::Zero(n, 2);
  Eigen::ArrayX2d states = Eigen::ArrayX2d::Zero(n + 2, 2);  // state k is in row k + 1
  Eigen::ArrayXd weight = Eigen::ArrayXd::Zero(n + 1);
  weight[0] = 1;
  add_draw(weight, 1, model.x);
  for (int m = 2; m <= n; ++m) {
    workers.checkpoint();
    level.factorise(m);
    add_draw(weight, m, model.x);
    for (int moment = 0; moment < 2; ++moment) {
      const double growth = moment == 0 ? 1 : m;  // of the height or the length, per unit of time
      double* state = &states(1, moment);
      level.solve(
          state, [=](int) { return growth; }, [=](int k, double value) { state[k] = value; });
      moments(m - 1, moment) = (weight.head(m + 1) * states.col(moment).segment(1, m + 1)).sum();
    }
  }
  return moments;
}

}  // namespace

Eigen::ArrayX2d tree_moments(const Model& model, int n, Workers& workers) {
  return at_any_rho(model, neutral_moments(n),
                    [&](const Model& near) { return solve_moments(near, n, workers); });
}

}  // namespace balletr
