// The file format of a checkpoint, which docs/reference/restarts.md describes. It is the same
// whatever the number of ranks.
#pragma once

#include <filesystem>
#include <functional>

#include "hjsolve/base/archive.h"
#include "hjsolve/base/error.h"
#include "hjsolve/base/numbering.h"
#include "hjsolve/io/output_directory.h"

namespace hjsolve {

inline constexpr std::uint32_t checkpoint_version = 1;

struct CheckpointHeader {
  /// What tells the problem from others.
  std::map<std::string, std::string> identity;
  Listing output;
  Archive::Numbers numbers;
  std::size_t unknowns = 0;
  /// The names of the arrays that follow.
  std::vector<std::string> fields;
};

struct DamagedCheckpoint : InputError {
  using InputError::InputError;
};

/// All ranks must call it. The first calls `make_way` once the file is whole and on the disk, just
/// before it gets its name. Throws RunError.
void write_checkpoint(const std::filesystem::path& path, const CheckpointHeader& header,
                      const std::vector<const Field*>& fields, const Numbering& numbering,
                      const std::function<void()>& make_way);

/// The text of the header, once the whole file has been checked. Throws DamagedCheckpoint, or
/// InputError for the file of a later release.
std::string verify_checkpoint(const std::filesystem::path& path);

/// Throws DamagedCheckpoint.
CheckpointHeader parse_checkpoint_header(const std::string& text);

/// This rank's values of a field, from a file that has been verified. Throws RunError.
void read_checkpoint_field(const std::filesystem::path& path, std::size_t header_size,
                           std::size_t field, const Numbering& numbering, double* values);

}  // namespace hjsolve
