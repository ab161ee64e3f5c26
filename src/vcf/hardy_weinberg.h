// The one-sided exact test for an excess of heterozygotes, the sign of collapsed paralogs.
#pragma once

namespace balletr {

// The probability of at least this many heterozygotes, given the allele counts.
double excess_heterozygotes(int homozygotes1, int heterozygotes, int homozygotes2);

}  // namespace balletr
