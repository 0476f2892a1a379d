#include "hjsolve/io/output_directory.h"

#include <fmt/core.h>
#include <unistd.h>

#include "hjsolve/base/error.h"
#include "hjsolve/base/messages.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/write_file.h"

namespace hjsolve {
namespace {

std::string piece_name(const std::string& stem, int rank) {
  return fmt::format("{}.{}.vtu", stem, rank);
}

std::string pvtu_text(const FrameLayout& layout, const std::vector<std::string>& pieces) {
  const char* const section = layout.on_cells ? "PCellData" : "PPointData";
  std::string text = fmt::format(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"PUnstructuredGrid\" version=\"1.0\">\n"
      "<PUnstructuredGrid GhostLevel=\"0\">\n"
      "<PPoints>\n<PDataArray type=\"Float64\" NumberOfComponents=\"3\"/>\n</PPoints>\n"
      "<{} Scalars=\"u\">\n",
      section);
  for (const std::string& field : layout.fields)
    text += fmt::format("<PDataArray type=\"Float64\" Name=\"{}\"/>\n", field);
  text += fmt::format("</{}>\n", section);
  for (const std::string& piece : pieces) text += fmt::format("<Piece Source=\"{}\"/>\n", piece);
  return text + "</PUnstructuredGrid>\n</VTKFile>\n";
}

}  // namespace

void require_kept(const std::filesystem::path& input, const std::filesystem::path& directory) {
  for (const std::filesystem::path& doomed : earlier_files(directory)) {
    std::error_code ignored;
    if (!equivalent(input, doomed, ignored)) continue;
    throw InputError(
        fmt::format("{} is from an earlier run in the output folder, and this run "
                    "would remove it. Choose another folder, or move the file.",
                    doomed.string()));
  }
}

void require_writable(const std::filesystem::path& directory) {
  std::error_code error;
  std::filesystem::create_directories(directory, error);
  if (!error && access(directory.c_str(), W_OK | X_OK) != 0) {
    error.assign(errno, std::generic_category());
  }
  if (error) {
    throw InputError(fmt::format("cannot write to the folder '{}': {}. Choose another.",
                                 directory.string(), error.message()));
  }
}

OutputDirectory::OutputDirectory(std::filesystem::path path) : path_(std::move(path)) {
  if (is_first_rank()) files_.emplace(path_);
}

void OutputDirectory::return_to(const Listing& listing) {
  series_ = listing.series;
  if (!files_) return;
  OwnedFiles& files = *files_;
  files.adopt(listing.files);
  std::error_code ignored;
  for (auto& [name, frames] : series_) {
    // The user may have removed frames to make room.
    for (auto& [time, file] : frames) {
      if (!exists(path_ / file, ignored)) file.clear();
    }
    if (!frames.empty()) list(name);
  }
  files.keep_only(listing.files);
}

Listing OutputDirectory::listing() const {
  return {files_ ? files_->names() : std::set<std::string>(), series_};
}

void OutputDirectory::add_frame(double time, const Writer& writer, const FrameLayout& layout,
                                const std::string& series) {
  Listing::Frames& frames = series_[series];
  const std::string stem = fmt::format("{}-{:04}", series, frames.size());
  if (is_distributed()) {
    write_pieces(stem, writer, layout);
  } else {
    write(stem + ".vtu", writer);
  }
  frames.emplace_back(time, stem + (is_distributed() ? ".pvtu" : ".vtu"));
  list(series);
}

void OutputDirectory::write_pieces(const std::string& stem, const Writer& writer,
                                   const FrameLayout& layout) {
  std::vector<std::string> pieces;
  for (const double rank :
       gather_on_first(std::vector<double>(layout.has_piece ? 1 : 0, this_rank())))
    claim(pieces.emplace_back(piece_name(stem, static_cast<int>(rank))));
  meet_ranks();
  if (layout.has_piece) writer(path_ / piece_name(stem, this_rank()));
  meet_ranks();
  write(stem + ".pvtu", pvtu_text(layout, pieces));
}

void OutputDirectory::list(const std::string& series) {
  std::string text =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n";
  for (const auto& [time, file] : series_[series]) {
    if (!file.empty())
      text += fmt::format("<DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n", time, file);
  }
  write(series + ".pvd", text + "</Collection>\n</VTKFile>\n");
}

std::filesystem::path OutputDirectory::claim(const std::string& name) {
  if (files_) files_->claim(name);
  return path_ / name;
}

void OutputDirectory::write(const std::string& name, const Writer& writer) {
  if (files_) writer(claim(name));
}

void OutputDirectory::write(const std::string& name, const std::string& text) {
  if (files_) write_file(claim(name), {text});
}

}  // namespace hjsolve
