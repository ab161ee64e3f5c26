// Composite log likelihood ratios in windows, maximised over a grid of x.
#pragma once

#include <string>
#include <vector>

#include "common/workers.h"
#include "model/decay_table.h"
#include "scan/sweep.h"
#include "scan/windows.h"

namespace balletr {

// A site's log ratio is its class's constant plus the decaying part in its class's row of a table.
struct SiteClass {
  int n, count, row;
  double constant;
};

class LikelihoodScan {
 public:
  // A unit of the layout's genetic positions is `scale` units of rho.
  LikelihoodScan(const Layout& layout, const DecayTable& table,
                 const std::vector<SiteClass>& classes, double scale,
                 const std::string& instruction_set, Workers& workers);

  // Gives each window of the chunk twice its largest sum, and the element of `x` that has it.
  // With `average`, the log of the mean likelihood ratio takes the place of the largest sum.
  // Empty windows are left as they were.
  void score(const Chunk& chunk, int worker, const double* x, bool average, double* scores,
             double* x_hat);

 private:
  struct alignas(64) Scratch {
    Sweep sweep;
    std::vector<double> sums, constants;
  };

  void summarise_blocks(Workers& workers);

  const Layout& layout_;
  const DecayTable& table_;
  std::vector<double> rates_;
  ByClass<Term> terms_;
  std::vector<Blocks> blocks_;
  std::vector<Scratch> scratch_;
};

}  // namespace balletr
