#include "vcf/text_record.h"

#include <algorithm>
#include <charconv>
#include <cstring>
#include <string>

namespace balletr {
namespace {

constexpr Position kLargestPosition = Position{1} << 53;

std::string quoted(std::string_view text) { return "'" + std::string(text.substr(0, 40)) + "'"; }

Position parse_position(std::string_view text, const char* name) {
  Position value = -1;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, value).ptr != end || value < 0 ||
      value > kLargestPosition) {
    throw RecordError(std::string("has ") + name + " = " + quoted(text) + ", which is no position");
  }
  return value;
}

[[noreturn]] void fail_ragged(std::string_view line, std::size_t samples) {
  const auto columns = std::count(line.begin(), line.end(), '\t') + 1;
  throw RecordError("has " + std::to_string(columns) + " columns, but the header has " +
                    std::to_string(samples + 9));
}

void parse_info(std::string_view info, std::string_view tag, Record& record) {
  record.ancestral = {};
  while (!info.empty()) {
    std::string_view value = cut(info, ';');
    const std::string_view key = cut(value, '=');
    if (key == "END" && value != ".")
      record.end = std::max(record.end, parse_position(value, "END"));
    if (key == tag && !tag.empty()) record.ancestral = value;
  }
}

int find_genotype_key(std::string_view format) {
  for (int key = 0; !format.empty(); ++key) {
    if (cut(format, ':') == "GT") return key;
  }
  throw RecordError("has no GT field, so it holds no genotypes");
}

void parse_genotype(std::string_view sample, int key, std::vector<int>& alleles) {
  if (sample.empty()) throw RecordError("has an empty column for a sample");
  for (; key > 0; --key) cut(sample, ':');
  const std::string_view text = cut(sample, ':');
  const auto is_separator = [](char c) { return c == '/' || c == '|'; };
  alleles.clear();
  if (text.empty()) return;
  const char* const end = text.data() + text.size();
  // From VCF 4.4 the first allele may have a separator too.
  for (const char* p = text.data() + (is_separator(text[0]) ? 1 : 0);; ++p) {
    int allele = -2;
    if (p < end && *p == '.') {
      allele = -1;
      ++p;
    } else if (p < end && *p != '-') {
      p = std::from_chars(p, end, allele).ptr;
    }
    if (allele == -2 || (p < end && !is_separator(*p))) {
      throw RecordError("has " + quoted(text) + " where a genotype should be");
    }
    alleles.push_back(allele);
    if (p == end) return;
  }
}

// False if there are too few or too many samples.
bool parse_samples(std::string_view columns, int key, Tally& tally) {
  std::vector<int> alleles;
  const char* p = columns.data();
  const char* const end = p + columns.size();
  const auto column_end = [end](const char* from) {
    const void* tab = std::memchr(from, '\t', end - from);
    return tab == nullptr ? end : static_cast<const char*>(tab);
  };
  const auto is_simple = [](char c) { return (c >= '0' && c <= '9') || c == '.'; };
  const auto simple = [](char c) { return c == '.' ? -1 : c - '0'; };
  for (std::size_t sample = 0, samples = tally.samples(); sample < samples; ++sample) {
    if (key == 0 && end - p > 3 && (p[3] == '\t' || p[3] == ':') && (p[1] == '|' || p[1] == '/') &&
        is_simple(p[0]) && is_simple(p[2])) {
      tally.add_diploid(sample, simple(p[0]), simple(p[2]));
      p = p[3] == '\t' ? p + 3 : column_end(p + 3);
    } else {
      const char* stop = column_end(p);
      if (p == end) return false;
      parse_genotype({p, static_cast<std::size_t>(stop - p)}, key, alleles);
      tally.add(sample, alleles);
      p = stop;
    }
    if (p == end) return sample + 1 == samples;
    ++p;
  }
  return false;
}

}  // namespace

void parse_record(std::string_view line, std::string_view tag, Tally& tally, Record& record) {
  std::string_view rest = line;
  std::array<std::string_view, 9> fields;
  for (std::string_view& field : fields) field = cut(rest, '\t');
  const auto [chrom, pos, id, ref, alt, quality, filter, info, format] = fields;
  record.chrom = chrom;
  if (rest.empty()) fail_ragged(line, tally.samples());
  if (chrom.empty() || ref.empty() || alt.empty()) throw RecordError("has an empty column");
  if (chrom.find('\0') != std::string_view::npos)
    throw RecordError("holds bytes that are not text");

  record.pos = parse_position(pos, "POS");
  record.end = record.pos + static_cast<Position>(ref.size()) - 1;
  record.alleles.assign(1, ref);
  if (alt != ".") {
    for (std::string_view alts = alt; !alts.empty();) record.alleles.push_back(cut(alts, ','));
  }
  record.passes = filter == "PASS" || filter == ".";
  parse_info(info, tag, record);
  tally.start(record.alleles);
  if (!parse_samples(rest, find_genotype_key(format), tally)) fail_ragged(line, tally.samples());
  record.counts = tally.finish();
}

}  // namespace balletr
