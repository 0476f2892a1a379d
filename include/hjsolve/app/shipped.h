// Finds the data that come with the program.
#pragma once

#include <filesystem>
#include <string>

namespace hjsolve {

/// A file or folder of share/hjsolve, which lies beside the program in a build, and relative to it
/// once it is installed. Throws InputError.
std::filesystem::path shipped(const std::string& name);

}  // namespace hjsolve
