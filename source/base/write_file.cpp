#include "hjsolve/base/write_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <utility>

#include "hjsolve/base/error.h"

namespace hjsolve {
namespace {

constexpr std::size_t buffer_size = std::size_t{1} << 16;

}  // namespace

FileWriter::FileWriter(std::filesystem::path path)
    : path_(std::move(path)),
      aside_(path_.parent_path() /
             fmt::format(".{}.{}{}", path_.filename().string(), getpid(), unfinished_ending)),
      descriptor_(open(aside_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail_to_write(path_);
}

FileWriter::~FileWriter() {
  if (descriptor_ >= 0) close(descriptor_);
  unlink(aside_.c_str());
}

void FileWriter::write(std::string_view bytes) {
  if (buffer_.size() + bytes.size() > buffer_size) flush();
  if (bytes.size() > buffer_size) return write_all(descriptor_, bytes, path_);
  buffer_ += bytes;
}

void FileWriter::flush() {
  write_all(descriptor_, buffer_, path_);
  buffer_.clear();
}

void FileWriter::sync() {
  flush();
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail_to_write(path_);
}

void FileWriter::commit() {
  flush();
  if (close(std::exchange(descriptor_, -1)) != 0 || std::rename(aside_.c_str(), path_.c_str()) != 0)
    fail_to_write(path_);
}

void sync_folder(const std::filesystem::path& folder) {
  const int descriptor =
      open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  // A folder may be writable and not readable, and some file systems sync no folders.
  if (descriptor < 0 && errno == EACCES) return;
  if (descriptor < 0) fail_to_write(folder);
  const int error = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  if (error == 0 || error == EINVAL || error == ENOTSUP || error == EBADF) return;
  errno = error;
  fail_to_write(folder);
}

void write_file(const std::filesystem::path& path, const std::vector<std::string_view>& pieces) {
  FileWriter file(path);
  for (const std::string_view piece : pieces) file.write(piece);
  file.commit();
}

void write_all(int descriptor, std::string_view bytes, const std::filesystem::path& path) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail_to_write(path);
    if (written > 0) bytes.remove_prefix(written);
  }
}

void fail_to_write(const std::filesystem::path& path) {
  const std::string reason = std::generic_category().message(errno);
  throw RunError(fmt::format("cannot write {}: {}. Check the folder's permissions and free space.",
                             path.string(), reason));
}

}  // namespace hjsolve
