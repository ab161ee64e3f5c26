// UCSC's pairwise alignments. The first sequence of each block is the ingroup's.
#pragma once

#include "io/alignment.h"

namespace balletr {

void read_axt(LineReader& reader, Alignment& alignment);

}  // namespace balletr
