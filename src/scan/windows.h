// Test positions and the sites in their windows, cut into chunks that threads can take.
#pragma once

#include <functional>
#include <vector>

#include "common/workers.h"
#include "scan/sites.h"

namespace balletr {

// A chromosome's sites and tests, as half-open ranges of rows.
struct Chromosome {
  Index site_begin, site_end, test_begin, test_end;
};

// A window holds sites [first, last). Those in [own, mid), one or none, are at the test position.
struct Window {
  Index first, own, mid, last;
  double pos, genetic;
};

struct Chunk {
  std::size_t chromosome;
  Index test_begin;
  std::vector<Window> windows;
};

struct Layout {
  Sites sites;
  std::vector<Chromosome> chromosomes;
  double reach;         // on each side of the test position; may be infinite
  bool reach_in_bases;  // else in sites
  Index step;           // every step-th site is tested, unless positions are given:
  const double* test_pos;
  const double* test_genetic;
};

// The number of tests in a chunk. It depends on the chromosome alone, so that rounding does not
// change with the number of threads or with what else is scanned.
Index chunk_size(const Chromosome& chromosome);

using ChunkTask = std::function<void(const Chunk&, int worker)>;

void for_each_chunk(const Layout& layout, Workers& workers, const ChunkTask& task);

// An upper bound on the number of sites on one side of any test position.
Index widest_side(const Layout& layout, const Chromosome& chromosome);

}  // namespace balletr
