#include "vcf/chromosome.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <string>
#include <utility>

#include "scan/sites.h"

namespace balletr {
namespace {

enum class Kind : std::uint8_t { kReference, kSingleBase, kMultiBase, kIndel };

bool same_letters(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return (x | 0x20) == (y | 0x20); });
}

Kind kind_of(const Record& record) {
  const std::string_view ref = record.alleles[0];
  Kind kind = Kind::kReference;
  for (std::size_t i = 1; i < record.alleles.size(); ++i) {
    const std::string_view alt = record.alleles[i];
    if (alt == "*" || alt == "." || alt == "<*>" || alt == "<NON_REF>" || alt == "<X>") continue;
    if (alt.size() != ref.size() || alt.find_first_of("<[].") != std::string_view::npos) {
      return Kind::kIndel;
    }
    const bool padded = same_letters(alt.substr(1), ref.substr(1));
    kind = std::max(kind, padded ? Kind::kSingleBase : Kind::kMultiBase);
  }
  return kind;
}

int called(const BaseCounts& counts) { return std::accumulate(counts.begin(), counts.end(), 0); }

}  // namespace

bool is_reference_call(const Record& record) { return kind_of(record) == Kind::kReference; }

ChromosomeWalk::ChromosomeWalk(Reference reference, const Rules& rules, VcfSummary& summary)
    : reference_(std::move(reference)), rules_(rules), summary_(summary) {
  if (!rules.all_sites) summary.callable += reference_.usable.total();
}

void ChromosomeWalk::add(const Record& record) {
  if (record.pos < last_pos_) {
    throw RecordError("is out of order: it follows position " + std::to_string(last_pos_) +
                      " of its chromosome. Sort the records, or give files that do not overlap");
  }
  if (record.counts.genomes > kLargestSample) {
    throw RecordError("has " + std::to_string(record.counts.genomes) +
                      " genomes, past the limit of 20,000. Choose some with `samples`");
  }
  if (record.alleles[0].empty()) throw RecordError("has no REF");
  last_pos_ = record.pos;
  genomes_ = record.counts.genomes;
  settle_before(record.pos);
  const bool wanted = record.pos > 0 && reference_.region.contains(record.pos);
  if (wanted) ++summary_.records;

  const Kind kind = kind_of(record);
  if (kind == Kind::kReference && record.end > record.pos) {
    add_block(record);
  } else if (kind <= Kind::kSingleBase) {
    if (wanted) add_single_base(record);
  } else {
    const Reason reason = kind == Kind::kIndel ? kIndel : kMultiBase;
    if (wanted) ++summary_.dropped[reference_.mask.contains(record.pos) ? reason : kMasked];
    if (kind == Kind::kMultiBase) return exclude(record.pos, record.end, kMultiBase);
    // An indel starts after its first base, which only anchors it.
    const Position distance = rules_.indel_distance;
    exclude(record.pos + 1 - distance, record.end + distance, kNearIndel);
  }
}

void ChromosomeWalk::add_single_base(const Record& record) {
  note_frequency(record.counts.file);
  const Evidence evidence = evidence_of(record, rules_);
  if (pending_) {
    merge(evidence, *pending_);
  } else {
    pending_ = evidence;
  }
}

void ChromosomeWalk::add_block(const Record& record) {
  block_ = evidence_of(record, rules_);
  block_end_ = record.end;
  count_callable(block_, block_end_);
}

// Substitutions go with the polymorphisms, or their ratio would be off.
void ChromosomeWalk::exclude(Position first, Position last, Reason reason) {
  for (; !sites_.empty() && sites_.back().pos >= first; sites_.pop_back()) {
    ++summary_.dropped[reason];
  }
  Position& until = reason == kNearIndel ? near_indel_to_ : multi_base_to_;
  if (first <= last) until = std::max(until, last);
  const Position counted = rules_.all_sites ? std::min(last, counted_to_) : last;
  summary_.callable -= reference_.usable.count(std::max(first, excluded_to_ + 1), counted);
  excluded_to_ = std::max(excluded_to_, last);
}

void ChromosomeWalk::settle_before(Position pos) {
  if (pending_ && pending_->pos < pos) {
    settle(*pending_, true);
    pending_.reset();
  }
  if (rules_.polariser != Polariser::kTrack) return;
  const OutgroupTrack& track = reference_.outgroup;
  while (difference_ < track.differences && static_cast<Position>(track.pos[difference_]) < pos) {
    Evidence evidence{static_cast<Position>(track.pos[difference_]), track.ingroup[difference_]};
    if (!reference_.region.contains(evidence.pos) || evidence.ref == kUnknown) {
      ++difference_;
      continue;
    }
    const bool in_block = evidence.pos <= block_end_;
    evidence.ingroup[evidence.ref] = in_block ? called(block_.ingroup) : genomes_;
    evidence.fault = in_block ? block_.fault : rules_.all_sites ? kNoRecord : kKept;
    settle(evidence, false);
  }
}

void ChromosomeWalk::settle(Evidence evidence, bool recorded) {
  if (rules_.polariser == Polariser::kTrack) compare_with_outgroup(evidence, recorded);
  if (evidence.pos <= near_indel_to_) evidence.fault = kNearIndel;
  if (evidence.pos <= multi_base_to_) evidence.fault = kMultiBase;
  if (!reference_.mask.contains(evidence.pos)) evidence.fault = kMasked;
  if (recorded) count_callable(evidence, evidence.pos);
  Site site{};
  const Reason reason = judge(evidence, rules_, site);
  if (reason == kKept) {
    sites_.push_back(site);
  } else {
    ++summary_.dropped[reason];
  }
}

void ChromosomeWalk::compare_with_outgroup(Evidence& evidence, bool recorded) {
  const OutgroupTrack& track = reference_.outgroup;
  int expected = kUnknown;
  if (difference_ < track.differences &&
      static_cast<Position>(track.pos[difference_]) == evidence.pos) {
    expected = track.ingroup[difference_];
    evidence.ancestral = track.outgroup[difference_++];
  } else if (track.aligned.bounded()) {
    evidence.ancestral = track.base_at(evidence.pos);
    if (rules_.knows_reference) expected = evidence.ancestral;
  } else if (reference_.has_outgroup) {
    evidence.ancestral = evidence.ref;
  }
  if (!recorded || expected == kUnknown || !reference_.mask.contains(evidence.pos)) return;
  ++summary_.compared;
  if (expected != evidence.ref) evidence.fault = std::min(evidence.fault, kMismatch);
}

// With a record for every called position, those are counted as they come.
void ChromosomeWalk::count_callable(const Evidence& evidence, Position last) {
  const bool polarised = rules_.polariser != Polariser::kSamples || evidence.ancestral != kUnknown;
  if (!rules_.all_sites || evidence.fault != kKept || !polarised ||
      called(evidence.ingroup) < rules_.min_n) {
    return;
  }
  const Position first = std::max({evidence.pos, counted_to_ + 1, excluded_to_ + 1});
  summary_.callable += reference_.usable.count(first, last);
  counted_to_ = std::max(counted_to_, last);
}

void ChromosomeWalk::note_frequency(const BaseCounts& counts) {
  const int n = called(counts);
  const int minor = n - *std::max_element(counts.begin(), counts.end());
  if (minor == 0) return;
  ++summary_.polymorphisms;
  if (minor == 1) ++summary_.singletons;
  summary_.most_called = std::max(summary_.most_called, n);
  summary_.rarest = std::min(summary_.rarest, static_cast<double>(minor) / n);
}

void ChromosomeWalk::finish() { settle_before(std::numeric_limits<Position>::max()); }

}  // namespace balletr
