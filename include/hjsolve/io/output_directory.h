// The folder that a run writes to: its frames, and the .pvd files that list them.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>

#include "hjsolve/base/warnings.h"
#include "hjsolve/io/owned_files.h"

namespace hjsolve {

/// Creates the folder if need be. Throws InputError if it cannot be written to.
void require_writable(const std::filesystem::path& directory);

/// Throws InputError if a run in `directory` would remove the file.
void require_kept(const std::filesystem::path& input, const std::filesystem::path& directory);

/// What the .pvtu of a frame in pieces has to know.
struct FrameLayout {
  std::vector<std::string> fields;
  bool on_cells = false;
  /// Whether this rank has a piece.
  bool has_piece = true;
};

/// What a run has written so far.
struct Listing {
  using Frames = std::vector<std::pair<double, std::string>>;

  std::set<std::string> files;
  /// The time and the file of each frame.
  std::map<std::string, Frames> series;
};

/// The first rank keeps the books. Every method throws RunError.
class OutputDirectory {
 public:
  using Writer = std::function<void(const std::filesystem::path&)>;

  /// Locks the folder, and changes nothing in it. Throws InputError if another run has it.
  explicit OutputDirectory(std::filesystem::path path);

  /// Goes back to that state, and so removes all that a run has written beside it.
  void return_to(const Listing& listing);
  [[nodiscard]] Listing listing() const;

  /// Has `write` make the next frame of a series, or this rank's piece of it. The .pvd lists it
  /// only once it is whole. All ranks must call this.
  void add_frame(double time, const Writer& write, const FrameLayout& layout = {},
                 const std::string& series = "solution");
  /// How many frames solution.pvd has had.
  [[nodiscard]] std::size_t frames() { return series_["solution"].size(); }

  /// Where the first rank is to write a file. The next run in this folder removes it.
  std::filesystem::path claim(const std::string& name);
  /// These do nothing on the other ranks.
  void set_aside(const std::string& name) {
    if (files_) files_->set_aside(name);
  }
  void write(const std::string& name, const Writer& writer);
  void write(const std::string& name, const std::string& text);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] Warnings warnings() const { return files_ ? files_->warnings : Warnings(); }

 private:
  void write_pieces(const std::string& stem, const Writer& writer, const FrameLayout& layout);
  void list(const std::string& series);

  std::filesystem::path path_;
  std::optional<OwnedFiles> files_;
  std::map<std::string, Listing::Frames> series_;
};

}  // namespace hjsolve
