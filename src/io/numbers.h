// Numbers as text files spell them.
#pragma once

#include <string_view>

namespace balletr {

// Reads a finite decimal number, with a point or a comma, and perhaps an exponent.
bool parse_number(std::string_view text, double& value);

// Reads a whole number with commas between its thousands, such as 16,050,036.
bool parse_grouped(std::string_view text, double& value);

// Whether the text is one of the usual marks of a missing value.
bool is_missing(std::string_view text);

}  // namespace balletr
