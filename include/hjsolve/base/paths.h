// Paths as users type them: ~ for the home folder, and by mistake in the spelling of Windows.
#pragma once

#include <filesystem>
#include <string>

namespace hjsolve {

/// The file to read that `text` names, starting from `folder` if it is relative. Throws InputError,
/// with the right spelling, for a Windows path that names no file.
std::filesystem::path path_to_read(const std::string& text,
                                   const std::filesystem::path& folder = {});

/// The folder to write to that `text` names. Throws InputError if the home folder is unknown.
std::filesystem::path path_to_write(const std::string& text);

/// A warning with the right spelling, if a folder that is yet to be made has a Windows path.
std::string doubt_about_folder(const std::filesystem::path& folder);

}  // namespace hjsolve
