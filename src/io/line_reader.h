// Numbered lines from a stream of bytes: the layer under every text format.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace balletr {

// A fault of the input. `cause` continues the sentence "Line 12 of 'file' ...", and with_text() in
// R, which knows the file's name, completes it.
class InputError : public std::runtime_error {
 public:
  InputError(std::int64_t line, const std::string& cause)
      : std::runtime_error("line " + std::to_string(line) + ": " + cause) {}
};

// Gives the next bytes, which stay valid until the next call, and none at the end.
using ByteSource = std::function<std::string_view()>;

class LineReader {
 public:
  // Room for a whole chromosome on one line of FASTA.
  static constexpr std::size_t kLongestLine = std::size_t{1} << 31;

  explicit LineReader(ByteSource source, std::size_t longest_line = kLongestLine);

  // The next line without its end (LF, CRLF or CR) or a byte-order mark, valid until the next call.
  bool next(std::string_view& line);

  // Of the line last given, counting from 1.
  std::int64_t number() const { return number_; }

  // False if the input stopped before the end of the line last given.
  bool terminated() const { return terminated_; }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(number_, cause); }

 private:
  bool refill();
  std::size_t find_line_end() const;
  std::string_view finish_line(std::string_view tail);

  ByteSource source_;
  std::size_t longest_line_;
  std::string_view chunk_;
  std::string carried_;
  std::int64_t number_ = 0;
  bool only_line_feeds_ = true;
  bool after_return_ = false;
  bool exhausted_ = false;
  bool terminated_ = true;
};

}  // namespace balletr
