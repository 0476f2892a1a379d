// What is done with the text of a .geo script before and after Gmsh runs it.
#pragma once

#include <filesystem>

#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

class GeoScript {
 public:
  explicit GeoScript(const std::string& bytes);

  /// The script at `path` as Gmsh can read it: itself, or a decoded copy under `directory`, from
  /// which every relative path leads to the same file.
  [[nodiscard]] std::filesystem::path readable(const std::filesystem::path& path,
                                               const std::filesystem::path& directory) const;

  /// The positive whole numbers in its statements of physical groups.
  [[nodiscard]] std::vector<int> member_numbers() const;

  /// Warns if its groups rest on numbers that differ between releases of Gmsh.
  void warn_of_numbering(SimplexMesh& mesh) const;

 private:
  std::string text_;
  bool is_decoded_;
  /// Without comments, strings and white space.
  std::vector<std::string> statements_;
};

}  // namespace hjsolve
