// Sequences in the ingroup's coordinates: the nth letter stands at position n.
#pragma once

#include "io/alignment.h"

namespace balletr {

// `reference` is the ingroup's own FASTA as this function has read it, or null to find no
// differences. Its bases are freed as they are used. Chromosomes that it lacks become unwanted.
void read_fasta(LineReader& reader, Alignment* reference, Alignment& alignment);

}  // namespace balletr
