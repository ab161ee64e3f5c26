#include "io/maf.h"

#include <algorithm>

namespace balletr {
namespace {

// Enough to list the species for an error without reading a whole genome first.
constexpr int kBlocksToSurvey = 2000;

struct Row {
  std::string species, chrom, text;
  std::int64_t begin = 0;  // On the plus strand.
  bool minus = false;
};

struct Block {
  std::int64_t line = 0;
  std::vector<Row> rows;
};

// Where "hg38.chr22" divides. The dot before the version of an accession does not count, be it an
// assembly's ("GCF_000001405.40.chr22") or a sequence's ("NC_000022.11").
std::size_t species_end(std::string_view name) {
  constexpr std::string_view kDigits = "0123456789";
  const std::size_t dot = name.find('.');
  if (dot == std::string_view::npos || dot < 7) return dot;
  const bool numbered =
      name.substr(dot - 6, 6).find_first_not_of(kDigits) == std::string_view::npos;
  const std::size_t after = name.find_first_not_of(kDigits, dot + 1);
  return numbered && (after == std::string_view::npos || name[after] == '.') ? after : dot;
}

Row parse_row(const LineReader& reader, const Fields& words) {
  if (words.size() != 7) {
    reader.fail("has " + std::to_string(words.size()) + " fields where a sequence in MAF has 7");
  }
  Row row;
  const std::size_t dot = species_end(words[1]);
  if (dot != std::string_view::npos) row.species = words[1].substr(0, dot);
  row.chrom = dot == std::string_view::npos ? words[1] : words[1].substr(dot + 1);
  if (row.chrom.empty()) reader.fail("names no chromosome in " + excerpt(words[1]));
  const std::int64_t start = parse_coordinate(reader, words[2]);
  const std::int64_t size = parse_coordinate(reader, words[3]);
  const std::int64_t length = parse_coordinate(reader, words[5]);
  if (start + size > length) reader.fail("has a sequence that runs past its chromosome's end");
  row.minus = is_minus_strand(reader, words[4]);
  row.begin = row.minus ? length - start - size : start;
  check_bases(reader, words[6], size);
  row.text = words[6];
  return row;
}

void reverse_complement(std::string& text) {
  std::reverse(text.begin(), text.end());
  for (char& letter : text) {
    const std::uint8_t code = letter_code(letter);
    if (code < kUnknownBase) letter = "TGCA"[code];
  }
}

// Pairwise aligners write bare chromosome names, so the rows' order has to stand for the species.
void name_bare_rows(std::vector<Row>& rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!rows[i].species.empty()) continue;
    rows[i].species = rows.size() == 2 ? "row" + std::to_string(i + 1) : rows[i].chrom;
  }
}

void add_block(Block& block, MafSpecies& species, Alignment& alignment) {
  std::vector<Row>& rows = block.rows;
  if (rows.empty()) throw InputError(block.line, "starts a block that has no sequences");
  name_bare_rows(rows);
  const std::string ingroup = species.ingroup.empty() ? rows.front().species : species.ingroup;
  for (const Row& row : rows) {
    (row.species == ingroup ? species.ingroups : species.others).insert(row.species);
  }
  const auto ours = std::find_if(rows.begin(), rows.end(),
                                 [&](const Row& row) { return row.species == ingroup; });
  if (ours == rows.end()) return;
  Alignment::Chromosome& chromosome = alignment[ours->chrom];
  if (!chromosome.wanted || species.ambiguous()) return;
  if (ours->minus) reverse_complement(ours->text);
  // Two rows of the outgroup cover the same positions, so they cancel as two blocks do.
  for (Row& row : rows) {
    if (species.outgroup.empty() ? row.species == ingroup : row.species != species.outgroup)
      continue;
    if (ours->minus) reverse_complement(row.text);
    chromosome.builder.add(ours->begin, ours->text, row.text);
  }
}

bool is_annotation(std::string_view kind) {
  return kind == "i" || kind == "e" || kind == "q" || kind == "p" || kind == "track" ||
         kind == "browser";
}

}  // namespace

void read_maf(LineReader& reader, MafSpecies& species, Alignment& alignment) {
  Block block;
  Fields words;
  int surveyed = 0;
  std::int64_t last_line = 0;
  bool has_blocks = false, has_lone_rows = false;
  for (std::string_view line; next_content(reader, line);) {
    split_words(line, words);
    last_line = reader.number();
    if (words[0] == "a") {
      if (block.line > 0) {
        has_blocks = true;
        has_lone_rows = has_lone_rows || block.rows.size() == 1;
        add_block(block, species, alignment);
      }
      if (species.ambiguous() && ++surveyed > kBlocksToSurvey) return;
      block.line = reader.number();
      block.rows.clear();
    } else if (words[0] == "s" && block.line > 0) {
      block.rows.push_back(parse_row(reader, words));
      check_columns(reader, block.rows.back().text.size(), block.rows.front().text.size());
    } else if (!is_annotation(words[0])) {
      reader.fail("has " + excerpt(line) + ", which is no part of a MAF block");
    }
  }
  if (block.line == 0) return;
  // A block may hold the ingroup alone, but hardly just the last, with no blank line to end it.
  if (block.rows.size() < 2 && has_blocks && !has_lone_rows && last_line == reader.number()) {
    throw InputError(block.line,
                     "starts a block that lacks a sequence, so the file seems truncated");
  }
  add_block(block, species, alignment);
}

}  // namespace balletr
