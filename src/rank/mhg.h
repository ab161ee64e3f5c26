// The minimum hypergeometric test of Eden et al. (2007), PLoS Comput Biol 3: e39. A list holds N
// genes, of which B are hits, and its first n genes hold b hits.
#pragma once

#include <vector>

#include "common/workers.h"

namespace balletr {

struct MhgResult {
  int n = 0;  // The first cutoff with the smallest hypergeometric tail.
  int b = 0;
  double log_p = 0;  // The chance that a random order has a tail as small at some cutoff.
};

class MhgTest {
 public:
  explicit MhgTest(int genes);

  // `ranks` are the places of the hits: at least one, counted from 1 and strictly increasing.
  MhgResult test(const int* ranks, int hits, Workers& workers) const;

 private:
  double log_choose(int n, int k) const;
  double log_mass(int hits, int n, int b) const;
  double log_tail(int hits, int n, int b) const;
  bool lags_far(int hits, int n, int b) const;
  void find_arrivals(int hits, int n, int b, double log_statistic,
                     std::vector<double>& arrivals) const;
  double log_p_value(int hits, double log_statistic, Workers& workers) const;

  int genes_;
  std::vector<double> log_factorial_;
  double tolerance_;  // Logarithms of tails that are this close are equal but for rounding.
};

}  // namespace balletr
