#include "rank/mhg.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

namespace balletr {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
constexpr int kShortestLeap = 40;      // Fewer genes are quicker to add one by one.
constexpr double kMostLeapHits = 200;  // More could overflow the weights of a leap.
constexpr double kLogNegligible = -34;
constexpr int kHitsBetweenCheckpoints = 64;

// For each k, the share of the orders of n genes with k hits that have stayed out of the rejection
// region. Shares, unlike the probabilities of the paths, cannot underflow where they matter.
class Survivors {
 public:
  explicit Survivors(int hits) : share_(static_cast<std::size_t>(hits) + 1, 0.0) { share_[0] = 1; }

  double share(int k) const { return share_[k]; }

  // Adds the n-th gene, a hit in k / n of the orders. Over `most` hits lie in the region.
  void advance(int n, int most) {
    const double step = 1.0 / n;
    double* share = share_.data();
    int k = most;
    // Two at a time, which compilers turn into vector instructions.
    for (double upper = k, lower = k - 1; k > first_; k -= 2, upper -= 2, lower -= 2) {
      const double low = share[k - 1] + lower * step * (share[k - 2] - share[k - 1]);
      const double high = share[k] + upper * step * (share[k - 1] - share[k]);
      share[k - 1] = low;
      share[k] = high;
    }
    if (k == first_) share[k] += k * step * (share[k - 1] - share[k]);
  }

  // The share for k hits once `added` genes follow the first n, if none of them is checked: the
  // mean of the present shares, weighted by the hypergeometric chance of j hits among the added.
  double share_after(int n, int added, int k) const {
    double weight = 1, weights = 0, sum = 0;
    for (int j = std::max(0, k - n); weight > kEpsilon * sum; ++j) {
      weights += weight;
      sum += weight * share_[k - j];
      weight *= static_cast<double>(added - j) * (k - j) / ((j + 1.0) * (n - k + j + 1));
    }
    return sum / weights;
  }

  // Adds many genes under one limit. Hits only accumulate, so it is enough to check at the end.
  void leap(int n, int added, int most) {
    for (int k = most; k >= first_; --k) share_[k] = share_after(n, added, k);
  }

  // Shares below the first are no longer updated.
  int first() const { return first_; }
  void drop_first() { ++first_; }

 private:
  std::vector<double> share_;
  int first_ = 1;
};

// The sum of the hypergeometric masses from b hits upward, in units of the first. They must fall.
double upper_sum(double genes, double hits, double n, double b) {
  double sum = 1;
  for (double term = 1; term > kEpsilon * sum; ++b) {
    term *= (hits - b) * (n - b) / ((b + 1) * (genes - hits - n + b + 1));
    sum += term;
  }
  return sum;
}

}  // namespace

MhgTest::MhgTest(int genes) : genes_(genes), log_factorial_(static_cast<std::size_t>(genes) + 1) {
  for (int i = 0; i <= genes; ++i) log_factorial_[i] = std::lgamma(i + 1.0);
  tolerance_ = 1e-11 + 16 * kEpsilon * log_factorial_.back();
}

double MhgTest::log_choose(int n, int k) const {
  return log_factorial_[n] - log_factorial_[k] - log_factorial_[n - k];
}

double MhgTest::log_mass(int hits, int n, int b) const {
  return log_choose(hits, b) + log_choose(genes_ - hits, n - b) - log_choose(genes_, n);
}

// The chance of at least b hits among the first n genes.
double MhgTest::log_tail(int hits, int n, int b) const {
  if (n - b >= genes_ - hits) return 0;
  if (static_cast<double>(b) * genes_ > static_cast<double>(n) * hits) {
    return log_mass(hits, n, b) + std::log(upper_sum(genes_, hits, n, b));
  }
  // At or below the mean the tail is large, and it is the masses of the misses that fall.
  const double rest = upper_sum(genes_, genes_ - hits, n, n - b + 1);
  return std::log1p(-std::exp(log_mass(hits, n, b - 1)) * rest);
}

// Orders that lag far behind the mean are rare, and less likely than the rest to enter the region
// later. Neglecting them changes even a tiny p-value only in relative terms, and leaves a band.
bool MhgTest::lags_far(int hits, int n, int b) const {
  if (static_cast<double>(b) * genes_ >= static_cast<double>(n) * hits) return false;
  return n - b > genes_ - hits || log_mass(hits, n, b) < kLogNegligible;
}

// From the n-th gene on, for as long as b hits lie in the rejection region, the chance that the
// b-th hit is that gene, in units of the statistic.
void MhgTest::find_arrivals(int hits, int n, int b, double log_statistic,
                            std::vector<double>& arrivals) const {
  arrivals.clear();
  double tail = std::exp(log_tail(hits, n, b) - log_statistic);
  double arrival = std::exp(log_mass(hits, n, b) - log_statistic) * b / n;
  for (; tail <= 1 + tolerance_ && n - b < genes_ - hits; ++n) {
    arrivals.push_back(arrival);
    const double misses_left = genes_ - hits - (n - b);
    arrival *= n * misses_left / ((n - b + 1.0) * (genes_ - n));
    tail += arrival;
  }
}

// Walks along the edge of the rejection region, and sums the chances of first entering it, which
// an order does when its b-th hit comes early enough. Chances are in units of the statistic.
double MhgTest::log_p_value(int hits, double log_statistic, Workers& workers) const {
  if (log_statistic > -4 * tolerance_) return 0;
  Survivors survivors(hits);
  std::vector<double> arrivals;
  double entered = 0;
  for (int b = 1, n = 0; b <= hits; ++b) {
    if (b % kHitsBetweenCheckpoints == 0) workers.checkpoint();
    find_arrivals(hits, n + 1, b, log_statistic, arrivals);
    const int added = static_cast<int>(arrivals.size());
    if (added >= kShortestLeap && added * (b - 1.0) <= kMostLeapHits * n) {
      // The orders that enter during a leap are those with b hits or more at its end.
      double sum = 0, term = 1;
      for (int k = b; k <= std::min(hits, b - 1 + added) && term > kEpsilon * sum; ++k) {
        const double mass = std::exp(log_mass(hits, n + added, k) - log_statistic);
        term = mass * survivors.share_after(n, added, k);
        sum += term;
      }
      entered += sum;
      survivors.leap(n, added, b - 1);
      n += added;
    } else {
      for (const double arrival : arrivals) {
        entered += arrival * survivors.share(b - 1);
        survivors.advance(++n, b - 1);
      }
    }
    survivors.advance(++n, b);
    while (survivors.first() < b && lags_far(hits, n, survivors.first())) survivors.drop_first();
  }
  return std::min(0.0, log_statistic + std::log(entered));
}

MhgResult MhgTest::test(const int* ranks, int hits, Workers& workers) const {
  MhgResult result;
  double least = std::numeric_limits<double>::infinity();
  for (int b = 1; b <= hits; ++b) {
    const int n = ranks[b - 1];
    // A tail is no smaller than its first mass, which is quicker to find.
    if (log_mass(hits, n, b) > least) continue;
    const double tail = log_tail(hits, n, b);
    if (tail < least - tolerance_) {
      least = tail;
      result.n = n;
      result.b = b;
    }
  }
  result.log_p = log_p_value(hits, least, workers);
  return result;
}

}  // namespace balletr
