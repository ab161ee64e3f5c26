// The past as the genealogy meets it: spans of time in which its rates are constant.
#pragma once

#include <array>
#include <vector>

#include "common/workers.h"
#include "sim/design.h"
#include "sim/random.h"

namespace balletr {

// Element 0 is for lineages on the old allele, and 1 for those on the new one.
struct Epoch {
  double until;
  double frequency;                // of the new allele
  std::array<double, 2> coalesce;  // for each pair and generation
  std::array<double, 2> meet;      // the chance that the parent had the other allele too
};

// Each runs back in time: the first two from the present to the split, the last from there on.
struct History {
  std::vector<Epoch> ingroup, outgroup, ancestor;
};

// Draws the selected allele's frequency forward from one copy, again and again until the ingroup
// keeps it. Throws if that takes too long.
History draw_history(const Design& design, Random& random, Workers& workers);

}  // namespace balletr
