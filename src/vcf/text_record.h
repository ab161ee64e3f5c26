// A line of a VCF file. htslib's own parser would build every FORMAT field of every sample, which
// takes most of the time, and lets some ragged lines through.
#pragma once

#include <string_view>

#include "vcf/record.h"
#include "vcf/tally.h"

namespace balletr {

// The record's text points into `line`. `tag` is the INFO key of the ancestral allele, or empty.
void parse_record(std::string_view line, std::string_view tag, Tally& tally, Record& record);

// Cuts the text before the first `separator` off `rest`, with that separator.
inline std::string_view cut(std::string_view& rest, char separator) {
  const std::size_t at = rest.find(separator);
  const std::string_view piece = rest.substr(0, at);
  rest.remove_prefix(at == std::string_view::npos ? rest.size() : at + 1);
  return piece;
}

}  // namespace balletr
