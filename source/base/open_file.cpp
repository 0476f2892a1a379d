#include "hjsolve/base/open_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

#include "hjsolve/base/error.h"
#include "hjsolve/base/temporary_directory.h"
#include "hjsolve/base/write_file.h"

namespace hjsolve {

OpenFile::OpenFile(std::filesystem::path path)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
  struct stat status {};
  const bool is_open = descriptor_ >= 0 && fstat(descriptor_, &status) == 0;
  if (!is_open || !S_ISREG(status.st_mode)) {
    const std::string reason = is_open ? "it is no regular file" : std::strerror(errno);
    close(descriptor_);
    throw InputError(
        fmt::format("{}: cannot be read ({}). Check the path.", path_.string(), reason));
  }
  size_ = status.st_size;
  modified_ = {status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

OpenFile::~OpenFile() { close(descriptor_); }

std::shared_ptr<const OpenFile> OpenFile::holding(std::string_view bytes) {
  try {
    const TemporaryDirectory directory;
    write_file(directory.path() / "data", {bytes});
    return std::make_shared<OpenFile>(directory.path() / "data");
  } catch (const RunError&) {
    return nullptr;
  }
}

std::string OpenFile::read(std::size_t start, std::size_t count) const {
  std::string bytes(std::min(count, size_ - std::min(start, size_)), '\0');
  std::size_t filled = 0;
  while (filled < bytes.size()) {
    const ssize_t got = pread(descriptor_, &bytes[filled], bytes.size() - filled,
                              static_cast<off_t>(start + filled));
    if (got <= 0 && (got == 0 || errno != EINTR)) break;
    filled += std::max<ssize_t>(got, 0);
  }
  struct stat status {};
  if (filled < bytes.size() || fstat(descriptor_, &status) != 0 ||
      modified_ != std::pair<long, long>(status.st_mtim.tv_sec, status.st_mtim.tv_nsec)) {
    throw RunError(fmt::format(
        "{} was changed, or could not be read, while the run needed it. Leave it in place until "
        "the run has ended.",
        path_.string()));
  }
  return bytes;
}

}  // namespace hjsolve
