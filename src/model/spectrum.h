// The exact frequency spectrum at a site linked to a balanced polymorphism.
#pragma once

#include <Eigen/Core>

#include "common/workers.h"
#include "model/rates.h"

namespace balletr {

// Element k - 1 is the expected length of the branches with k of the n lineages below them.
// The integer arithmetic has room for n up to 2,000.
Eigen::ArrayXd branch_lengths(const Model& model, int n, Workers& workers);

}  // namespace balletr
