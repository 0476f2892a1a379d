#include "hjsolve/io/owned_files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>

#include "hjsolve/base/error.h"
#include "hjsolve/base/write_file.h"

namespace hjsolve {
namespace {

namespace fs = std::filesystem;

// One name per line. It is only appended to while a run writes, and it carries the lock.
const char* const manifest = ".hjsolve-files";

std::set<std::string> listed_in(const fs::path& directory) {
  std::set<std::string> names;
  std::ifstream file(directory / manifest);
  // A last line without its end was cut short.
  for (std::string line; std::getline(file, line) && !file.eof();) {
    if (is_plain_name(line)) names.insert(line);
  }
  return names;
}

// A file goes before those that it names: checkpoints, then series, then frames in pieces.
int removal_order(const std::string& name) {
  const std::array endings{".hjc", ".pvd", ".pvtu"};
  return static_cast<int>(std::find(endings.begin(), endings.end(), fs::path(name).extension()) -
                          endings.begin());
}

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return exists(symlink_status(path, ignored));
}

}  // namespace

bool is_plain_name(const std::string& name) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '-' || c == '.';
  };
  return !name.empty() && name.front() != '.' && std::all_of(name.begin(), name.end(), is_plain);
}

std::vector<fs::path> earlier_files(const fs::path& directory) {
  std::vector<fs::path> files;
  for (const std::string& name : listed_in(directory)) files.push_back(directory / name);
  return files;
}

OwnedFiles::OwnedFiles(fs::path directory)
    : directory_(std::move(directory)),
      descriptor_(open((directory_ / manifest).c_str(),
                       O_RDWR | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail_to_write(directory_ / manifest);
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0) {
    if (errno == EWOULDBLOCK) {
      close(descriptor_);
      throw InputError(fmt::format(
          "another run is writing to the folder '{}'. Wait for it, or choose another with "
          "--output or Output/Directory.",
          directory_.string()));
    }
    warnings.add(
        "folder-not-locked",
        fmt::format(
            "the folder '{}' cannot be locked ({}). Make sure that no other run writes to it.",
            directory_.string(), std::strerror(errno)));
  }
  names_ = listed_in(directory_);
}

OwnedFiles::~OwnedFiles() { close(descriptor_); }

void OwnedFiles::append(const std::string& lines) {
  write_all(descriptor_, lines, directory_ / manifest);
}

void OwnedFiles::set_aside(const std::string& name) {
  const fs::path path = directory_ / name;
  fs::path kept = path.string() + ".kept";
  for (int n = 2; is_there(kept); ++n) kept = fmt::format("{}.kept-{}", path.string(), n);
  if (std::rename(path.c_str(), kept.c_str()) != 0) fail_to_write(kept);
  warnings.add("file-kept",
               fmt::format("{} was not as a run in this folder had written it, and is now {}.",
                           path.string(), kept.filename().string()));
}

void OwnedFiles::claim(const std::string& name) {
  if (names_.count(name) > 0) return;
  if (is_there(directory_ / name)) set_aside(name);
  append(name + '\n');
  names_.insert(name);
}

void OwnedFiles::adopt(const std::set<std::string>& names) {
  names_.insert(names.begin(), names.end());
}

void OwnedFiles::keep_only(const std::set<std::string>& names) {
  std::vector<std::string> doomed;
  std::set_difference(names_.begin(), names_.end(), names.begin(), names.end(),
                      std::back_inserter(doomed));
  std::stable_sort(doomed.begin(), doomed.end(), [](const std::string& a, const std::string& b) {
    return removal_order(a) < removal_order(b);
  });
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(directory_, ignored)) {
    if (entry.path().extension() == unfinished_ending) doomed.push_back(entry.path().filename());
  }
  for (const std::string& name : doomed) {
    const fs::path path = directory_ / name;
    if (unlink(path.c_str()) != 0 && errno != ENOENT && errno != EISDIR) fail_to_write(path);
    names_.erase(name);
  }
  std::string lines;
  for (const std::string& name : names_) lines += name + '\n';
  if (ftruncate(descriptor_, 0) != 0) fail_to_write(directory_ / manifest);
  append(lines);
}

}  // namespace hjsolve
