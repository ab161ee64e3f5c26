// Expected height and length of the genealogy (equations 7, 8 and 10).
#pragma once

#include <Eigen/Core>

#include "common/workers.h"
#include "model/rates.h"

namespace balletr {

// Row m - 1 holds the height and the length for a sample of m, for every m up to n.
Eigen::ArrayX2d tree_moments(const Model& model, int n, Workers& workers);

}  // namespace balletr
