#include "scan/mixture.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

namespace balletr {
namespace {

constexpr double kFarthest = 18.420680743952367;  // sites of weight below 1e-8 are left out

// The weights of a window's sites at every rate. They are running products of the decay over each
// gap between sites, which neighbouring windows share.
class Weights {
 public:
  explicit Weights(const MixtureModel& model)
      : sites_(model.sites),
        rates_(model.rates),
        stride_(static_cast<Index>(rates_.size())),
        begin_(stride_),
        end_(stride_) {}

  // The window is in rows of the sites that count.
  void fill(const Window& window) {
    const double* genetic = sites_.genetic.data();
    const double reach = kFarthest / rates_[0];
    first_ =
        std::lower_bound(genetic + window.first, genetic + window.own, window.genetic - reach) -
        genetic;
    const Index last =
        std::upper_bound(genetic + window.mid, genetic + window.last, window.genetic + reach) -
        genetic;
    reserve(last - first_);
    if (window.own < window.mid) std::fill_n(at(window.own), stride_, 0.0);
    spread(window.genetic, window.own - 1, first_ - 1, -1, begin_);
    spread(window.genetic, window.mid, last, 1, end_);
  }

  WeightedSites of_rate(int rate) {
    const Index begin = begin_[rate] + 1;
    return {sites_.rows.data() + begin, at(begin) + rate, stride_, end_[rate] - begin};
  }

 private:
  double* at(Index site) { return weights_.data() + (site - first_) * stride_; }

  void reserve(Index count) {
    if (count < slots_) return;
    while (slots_ <= count) slots_ = std::max<Index>(2 * slots_, 1);
    weights_.resize(slots_ * stride_);
    gaps_.resize(slots_ * stride_);
    held_.assign(slots_, -1);
  }

  void decay(double distance, double* to) const {
    for (Index r = 0; r < stride_; ++r) {
      to[r] = rates_[r] * distance > 2 * kFarthest ? 0 : std::exp(-rates_[r] * distance);
    }
  }

  // The decay from a site to the next.
  const double* gap(Index site) {
    const Index slot = site & (slots_ - 1);
    double* factors = gaps_.data() + slot * stride_;
    if (held_[slot] != site) decay(sites_.genetic[site + 1] - sites_.genetic[site], factors);
    held_[slot] = site;
    return factors;
  }

  // Walks away from the centre, and notes in `stops` the first site that each rate leaves out.
  void spread(double centre, Index from, Index end, Index step, std::vector<Index>& stops) {
    Index active = stride_;
    for (Index i = from; i != end; i += step) {
      const double distance = std::abs(sites_.genetic[i] - centre);
      while (active > 0 && rates_[active - 1] * distance > kFarthest) stops[--active] = i;
      double* to = at(i);
      if (i == from) {
        decay(distance, to);
        continue;
      }
      const double* nearer = at(i - step);
      const double* factors = gap(std::min(i, i - step));
      for (Index r = 0; r < active; ++r) to[r] = nearer[r] * factors[r];
    }
    std::fill_n(stops.begin(), active, end);
  }

  const MixtureSites& sites_;
  const std::vector<double>& rates_;
  Index stride_, first_ = 0, slots_ = 0;
  std::vector<Index> begin_, end_, held_;
  std::vector<double> weights_, gaps_;
};

struct Best {
  double key = 0;
  int rate = -1, spectrum = -1;
};

// Ties go to the first rate and spectrum, so the order of trying does not matter.
void try_block(const MixtureModel& model, const WeightedSites& sites, int rate, int block,
               Best& best) {
  std::array<double, kBlock> keys;
  model.kernel(sites, model.table.block(block), keys.data());
  for (int lane = 0; lane < kBlock; ++lane) {
    if (keys[lane] < best.key) continue;
    const int spectrum = block * kBlock + lane;
    if (keys[lane] > best.key || std::tie(rate, spectrum) < std::tie(best.rate, best.spectrum)) {
      best = {keys[lane], rate, spectrum};
    }
  }
}

void try_rate(const MixtureModel& model, const WeightedSites& sites, int rate, Best& best) {
  const int blocks = model.table.blocks();
  std::array<double, kBlock> bounds;
  for (int block = 0; block < blocks; ++block) {
    if (blocks > 2) {
      const int lane = block % kBlock;
      if (lane == 0) model.kernel(sites, model.table.bound_block(block / kBlock), bounds.data());
      if (bounds[lane] < best.key || bounds[lane] <= 0) continue;
    }
    try_block(model, sites, rate, block, best);
  }
}

// The neighbour's best is tried first, since a good start lets the bounds rule out most blocks.
Best maximise(const MixtureModel& model, Weights& weights, const Best& neighbour) {
  Best best;
  if (neighbour.rate >= 0 && model.table.blocks() > 2) {
    try_block(model, weights.of_rate(neighbour.rate), neighbour.rate, neighbour.spectrum / kBlock,
              best);
  }
  for (int rate = 0; rate < static_cast<int>(model.rates.size()); ++rate) {
    try_rate(model, weights.of_rate(rate), rate, best);
  }
  return best;
}

}  // namespace

// Spare lanes keep an excess of 0, which is the background itself and never wins.
MixtureTable::MixtureTable(const double* ratios, Index rows, int spectra)
    : rows_(rows),
      blocks_((spectra + kBlock - 1) / kBlock),
      excess_((blocks_ + bound_blocks()) * rows * kBlock) {
  const auto cell = [&](Index row, int column) -> double& {
    return excess_.data()[(column / kBlock * rows + row) * kBlock + column % kBlock];
  };
  for (int s = 0; s < spectra; ++s) {
    for (Index row = 0; row < rows; ++row) {
      const double excess = std::clamp(ratios[s * rows + row] - 1, kLeastExcess, kGreatestExcess);
      cell(row, s) = excess;
      double& bound = cell(row, blocks_ * kBlock + s / kBlock);
      bound = s % kBlock == 0 ? excess : std::max(bound, excess);
    }
  }
}

MixtureSites::MixtureSites(const Sites& sites, const ByClass<int>& row_of)
    : before(sites.size + 1) {
  genetic.reserve(sites.size);
  rows.reserve(sites.size);
  for (Index i = 0; i < sites.size; ++i) {
    const int row = row_of.of(sites, i);
    if (row >= 0) {
      genetic.push_back(sites.genetic[i]);
      rows.push_back(row);
    }
    before[i + 1] = static_cast<int>(rows.size());
  }
}

void score_mixtures(const MixtureModel& model, const Layout& layout, const Chunk& chunk,
                    const std::vector<double*>& columns, Workers& workers) {
  const std::vector<int>& before = model.sites.before;
  const Index end = before[layout.chromosomes[chunk.chromosome].site_end];
  Weights weights(model);
  Best best;
  for (std::size_t t = 0; t < chunk.windows.size(); ++t) {
    const Window& w = chunk.windows[t];
    if (w.first == w.last) continue;
    if (t % 16 == 0) workers.checkpoint();
    const Index last = std::min<Index>(before[w.last] + (model.overhang ? 1 : 0), end);
    weights.fill({before[w.first], before[w.own], before[w.mid], last, w.pos, w.genetic});
    best = maximise(model, weights, best);
    columns[0][t] = 2 * log_of_key(best.key);
    if (best.rate < 0) continue;
    columns[1][t] = best.spectrum + 1;
    columns[2][t] = best.rate + 1;
  }
}

}  // namespace balletr
