// The fields of one line.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace balletr {

using Fields = std::vector<std::string_view>;

// Without the spaces around it, no-break ones included.
std::string_view trim(std::string_view text);

// The separator that a line seems to use: a tab if it has one, else the first of space, comma and
// semicolon, or 0 for none.
char guess_separator(std::string_view line);

class Splitter {
 public:
  // The trimmed and unquoted fields, without empty ones at the end, valid until the next call.
  // A space as the separator stands for any run of spaces and tabs.
  const Fields& split(std::string_view line, char separator);

 private:
  bool split_plain(std::string_view line, char separator);
  bool take_quoted(std::string_view& rest, char separator);

  Fields fields_;
  std::string unquoted_;
};

}  // namespace balletr
