// Finds the subsection or the key that a user names, in any letter case, or the nearest one.
#pragma once

#include <string>

#include "hjsolve/parameters/key.h"

namespace hjsolve {

/// Each once, in the order of the keys.
std::vector<std::string> sections_of(const Keys& keys);

/// The subsection's name as it is declared. Throws InputError.
std::string find_section(const std::string& name, const Keys& keys);

/// The key's path as it is declared. `section` is empty outside any. Throws InputError.
std::string find_key(const std::string& section, const std::string& name, const Keys& keys);

[[noreturn]] void refuse_repeated_key(const std::string& path, int first_line);

/// As much of a user's text as a message quotes, without control characters.
std::string excerpt(const std::string& text);

}  // namespace hjsolve
