// The B statistics: the best mixture of the background and a spectrum, over spectra and rates of
// decay. A site at distance d follows the spectrum with weight exp(-rate * d).
#pragma once

#include <vector>

#include "common/aligned.h"
#include "scan/mixture_kernel.h"
#include "scan/windows.h"

namespace balletr {

// The excesses in blocks of spectra. A ratio rises with every excess, so the greatest excess of
// each row in a block gives a bound on the whole block; the bounds form blocks of their own.
class MixtureTable {
 public:
  // `ratios` holds model / background, with all rows of one spectrum together.
  MixtureTable(const double* ratios, Index rows, int spectra);

  int blocks() const { return blocks_; }
  int bound_blocks() const { return (blocks_ + kBlock - 1) / kBlock; }
  const double* block(int b) const { return excess_.data() + b * rows_ * kBlock; }
  const double* bound_block(int b) const { return block(blocks_ + b); }

 private:
  Index rows_;
  int blocks_;
  AlignedArray excess_;
};

// The sites that count, which are those whose class has a row that is not negative.
struct MixtureSites {
  MixtureSites(const Sites& sites, const ByClass<int>& row_of);

  std::vector<double> genetic;
  std::vector<int> rows;
  std::vector<int> before;  // for each of all sites and their end, how many that count precede it
};

struct MixtureModel {
  MixtureTable table;
  MixtureSites sites;
  std::vector<double> rates;  // rising, in the sites' unit of distance
  bool overhang;              // whether a window takes one more site on its right
  MixtureKernel kernel;
};

// Writes the score, and the spectrum and rate counted from 1, to `columns`. Where nothing beats the
// background the score is 0 and the others are left alone; so is all of an empty window.
void score_mixtures(const MixtureModel& model, const Layout& layout, const Chunk& chunk,
                    const std::vector<double*>& columns, Workers& workers);

}  // namespace balletr
