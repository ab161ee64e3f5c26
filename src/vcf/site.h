// From the evidence at one position to a site, or to the reason that there is none.
#pragma once

#include <cstdint>

#include "vcf/record.h"

namespace balletr {

// In the order in which they are tried, which is that of `vcf_reasons` in R.
enum Reason : std::uint8_t {
  kMasked,
  kIndel,
  kMultiBase,
  kNearIndel,
  kNoRecord,
  kFailsFilter,
  kRepeated,
  kMismatch,
  kUnaligned,
  kOutgroupDisagrees,
  kTooFew,
  kManyAlleles,
  kInvariant,
  kHeterozygous,
  kTransition,
  kKept
};

enum class Polariser : std::uint8_t { kNone, kTrack, kSamples, kTag };
enum class Transitions : std::uint8_t { kKeep, kDropAll, kDropStrongToWeak };

struct Rules {
  Polariser polariser;
  bool substitutions;  // whether they can all be found; if not, none is kept
  bool knows_reference;
  bool all_sites;  // a position with no record was not called, rather than the same as REF
  bool pass_only;
  int min_n;
  int indel_distance;
  double hardy_weinberg;
  Transitions transitions;
};

// The records at one position, merged.
struct Evidence {
  Position pos = 0;
  int ref = kUnknown;
  BaseCounts ingroup{};
  int ancestral = kUnknown;
  double hardy_weinberg = 1;
  unsigned alternatives = 0;  // a bit for each base that ALT has named
  Reason fault = kKept;
};

struct Site {
  Position pos;
  std::uint16_t count, n;
  std::uint8_t ancestral, derived;  // without an outgroup: major and minor
};

Evidence evidence_of(const Record& record, const Rules& rules);

// Adds another record at the same position, as when a site's alleles are split over lines.
void merge(const Evidence& other, Evidence& evidence);

Reason judge(const Evidence& evidence, const Rules& rules, Site& site);

}  // namespace balletr
