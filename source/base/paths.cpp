#include "hjsolve/base/paths.h"

#include <fmt/core.h>
#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"

namespace hjsolve {
namespace {

namespace fs = std::filesystem;

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return exists(path, ignored);
}

fs::path with_home(const std::string& text) {
  if (text != "~" && !starts_with(text, "~/")) return text;
  const char* home = std::getenv("HOME");
  if (home == nullptr || *home == '\0') {
    const passwd* const user = getpwuid(getuid());
    if (user == nullptr) {
      throw InputError(fmt::format(
          "'{}' starts from the home folder, and HOME is not set. Set it, or give the whole path.",
          text));
    }
    home = user->pw_dir;
  }
  return home + text.substr(1);
}

bool has_drive_letter(const std::string& text) {
  return text.size() > 2 && std::isalpha(static_cast<unsigned char>(text[0])) != 0 &&
         text[1] == ':' && (text[2] == '\\' || text[2] == '/');
}

// Empty for any other path.
std::string windows_path_advice(const std::string& text) {
  const bool has_drive = has_drive_letter(text);
  if (!has_drive && text.find('\\') == std::string::npos) return "";
  std::string plain = text;
  std::replace(plain.begin(), plain.end(), '\\', '/');
  plain = fs::path(plain).lexically_normal().string();
  const std::string remedy =
      has_drive
          ? fmt::format(
                "There are no drive letters here, and / separates folders. Give its path on "
                "this machine; under WSL that is '/mnt/{}{}'.",
                fold(plain.substr(0, 1)), plain.substr(std::min<std::size_t>(2, plain.size())))
          : fmt::format("Here / separates folders: write '{}'.", plain);
  return fmt::format("'{}' is a Windows path. {}", text, remedy);
}

}  // namespace

fs::path path_to_read(const std::string& text, const fs::path& folder) {
  fs::path path = folder / with_home(text);
  if (is_present(path)) return path;
  // A folder may really be named ~.
  if (is_present(folder / text)) return folder / text;
  if (const std::string advice = windows_path_advice(text); !advice.empty())
    throw InputError(advice);
  return path;
}

fs::path path_to_write(const std::string& text) { return with_home(text); }

std::string doubt_about_folder(const fs::path& folder) {
  const std::string advice = is_present(folder) ? "" : windows_path_advice(folder.string());
  return advice.empty() ? "" : advice + " As it stands, a folder of that very name is made.";
}

}  // namespace hjsolve
