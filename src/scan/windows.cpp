#include "scan/windows.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace balletr {
namespace {

// The first index in [from, end) that fails `before`. Neighbouring windows mostly differ by a few
// sites, so it looks nearby first.
template <class Before>
Index seek(const double* pos, Index from, Index end, const Before& before) {
  for (int tries = 0; tries < 8; ++tries, ++from) {
    if (from == end || !before(pos[from])) return from;
  }
  return std::partition_point(pos + from, pos + end, before) - pos;
}

Index reach_in_sites(const Layout& layout) {
  return static_cast<Index>(std::min(layout.reach, static_cast<double>(layout.sites.size)));
}

void find_windows(const Layout& layout, Chunk& chunk) {
  const Chromosome& chromosome = layout.chromosomes[chunk.chromosome];
  const Index begin = chromosome.site_begin;
  const Index end = chromosome.site_end;
  const Index reach = reach_in_sites(layout);
  const double* pos = layout.sites.pos;
  chunk.windows.resize(std::min(chunk_size(chromosome), chromosome.test_end - chunk.test_begin));
  Window w{begin, begin, begin, begin, 0, 0};
  Index test = chunk.test_begin;
  for (Window& window : chunk.windows) {
    if (layout.test_pos != nullptr) {
      w.pos = layout.test_pos[test];
      w.genetic = layout.test_genetic[test];
      w.own = seek(pos, w.own, end, [&](double p) { return p < w.pos; });
      w.mid = w.own + (w.own < end && pos[w.own] == w.pos ? 1 : 0);
    } else {
      w.own = begin + (test - chromosome.test_begin) * layout.step;
      w.mid = w.own + 1;
      w.pos = pos[w.own];
      w.genetic = layout.sites.genetic[w.own];
    }
    if (layout.reach_in_bases) {
      w.first = seek(pos, w.first, end, [&](double p) { return p < w.pos - layout.reach; });
      w.last = seek(pos, w.last, end, [&](double p) { return p <= w.pos + layout.reach; });
    } else {
      w.first = std::max(begin, w.own - reach);
      w.last = std::min(end, w.mid + reach);
    }
    window = w;
    ++test;
  }
}

}  // namespace

Index chunk_size(const Chromosome& chromosome) {
  // A chunk with a very wide window starts from one summary for each other chunk. Growing with the
  // square root keeps that cost a small and constant share of the whole.
  const auto sites = static_cast<double>(chromosome.site_end - chromosome.site_begin);
  return std::max<Index>(4096, static_cast<Index>(4 * std::sqrt(sites)));
}

void for_each_chunk(const Layout& layout, Workers& workers, const ChunkTask& task) {
  std::vector<std::pair<std::size_t, Index>> starts;
  for (std::size_t c = 0; c < layout.chromosomes.size(); ++c) {
    const Chromosome& chromosome = layout.chromosomes[c];
    for (Index t = chromosome.test_begin; t < chromosome.test_end; t += chunk_size(chromosome)) {
      starts.emplace_back(c, t);
    }
  }
  std::vector<Chunk> chunks(workers.threads());
  workers.run(starts.size(), [&](std::size_t i, int worker) {
    Chunk& chunk = chunks[worker];
    std::tie(chunk.chromosome, chunk.test_begin) = starts[i];
    find_windows(layout, chunk);
    task(chunk, worker);
  });
}

Index widest_side(const Layout& layout, const Chromosome& chromosome) {
  const Index end = chromosome.site_end;
  if (!layout.reach_in_bases) return std::min(reach_in_sites(layout), end - chromosome.site_begin);
  constexpr Index kStride = 64;
  const double* pos = layout.sites.pos;
  Index widest = 0;
  for (Index i = chromosome.site_begin; i < end; i += kStride) {
    const double limit = pos[std::min(i + kStride, end) - 1] + layout.reach;
    if (i + widest < end && pos[i + widest] <= limit) {
      widest = std::upper_bound(pos + i + widest, pos + end, limit) - pos - i;
    }
  }
  return widest;
}

}  // namespace balletr
