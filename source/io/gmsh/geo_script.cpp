#include "hjsolve/io/gmsh/geo_script.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/base/write_file.h"
#include "hjsolve/io/gmsh/gmsh_model.h"
#include "hjsolve/spaces/simplex/groups.h"

namespace hjsolve {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_groups_placed = 6;

std::vector<std::string> statements_of(const std::string& text) {
  std::vector<std::string> statements(1);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto skip = [&](std::string_view opening, std::string_view closing) {
      if (text.compare(i, opening.size(), opening) != 0) return false;
      i = std::min(text.find(closing, i + opening.size()), text.size()) + closing.size() - 1;
      return true;
    };
    if (skip("//", "\n") || skip("/*", "*/") || skip("\"", "\"")) continue;
    if (text[i] == ';') {
      statements.emplace_back();
    } else if (text[i] > ' ') {
      statements.back() += text[i];
    }
  }
  return statements;
}

// The dimension of the physical group that the statement defines, or -1.
int group_dimension(const std::string& statement) {
  for (const auto& [kind, dimension] :
       {std::pair("Point(", 0), {"Curve(", 1}, {"Line(", 1}, {"Surface(", 2}, {"Volume(", 3}}) {
    if (statement.find(std::string("Physical") + kind) != std::string::npos) return dimension;
  }
  return -1;
}

bool unites_surfaces(const std::string& statement) {
  const std::size_t operands = statement.find('{', statement.find("BooleanUnion"));
  return operands != std::string::npos && statement.compare(operands + 1, 7, "Surface") == 0;
}

// Whether what is assigned holds a bare number, as in {4} or {inlet(), 7}.
bool lists_number(const std::string& statement) {
  std::string list = statement.substr(statement.rfind('=') + 1);
  if (starts_with(list, "{")) list = list.substr(1, list.rfind('}') - 1);
  const std::vector<std::string> members = split(list, ',');
  return std::any_of(members.begin(), members.end(), [](const std::string& member) {
    return to_number(member.substr(0, member.find(':'))).has_value();
  });
}

void link_entries(const fs::path& from, const fs::path& into) {
  std::error_code ignored;
  for (fs::directory_iterator entry(from, ignored), end; entry != end; entry.increment(ignored))
    fs::create_symlink(entry->path(), into / entry->path().filename(), ignored);
}

}  // namespace

// Gmsh reads no byte-order marks, UTF-16 or lone \r. It drops, without a word, a last statement
// that no line end follows.
GeoScript::GeoScript(const std::string& bytes)
    : text_(plain_line_ends(plain_typography(decode_unicode(bytes)))) {
  if (!text_.empty() && text_.back() != '\n') text_ += '\n';
  is_decoded_ = text_ != bytes;
  statements_ = statements_of(text_);
}

// The copy stands in a likeness of the folders that lead to the script. All else in them is a link
// to the real thing.
fs::path GeoScript::readable(const fs::path& path, const fs::path& directory) const {
  if (!is_decoded_) return fs::absolute(path);
  const fs::path folder = fs::canonical(fs::absolute(path).parent_path());
  const fs::path root = directory / "script";
  fs::create_directories(root / folder.relative_path());
  fs::path copy = root / folder.relative_path() / path.filename();
  write_file(copy, {text_});
  const bool may_climb = text_.find("..") != std::string::npos ||
                         text_.find("Include") != std::string::npos ||
                         text_.find("Merge") != std::string::npos;
  for (fs::path real = folder;; real = real.parent_path()) {
    link_entries(real, root / real.relative_path());
    if (!may_climb || !real.has_relative_path()) return copy;
  }
}

std::vector<int> GeoScript::member_numbers() const {
  std::vector<int> numbers;
  for (std::string statement : statements_) {
    if (group_dimension(statement) < 0) continue;
    std::replace_if(
        statement.begin(), statement.end(), [](char c) { return c < '0' || c > '9'; }, ',');
    for (const std::string& word : split(statement, ',')) {
      const double number = to_number(word).value_or(0);
      if (number >= 1 && number < 1e9) numbers.push_back(static_cast<int>(number));
    }
  }
  return numbers;
}

// Releases 4.8 and 4.15 were compared on about 140 Boolean operations. They numbered most unions of
// surfaces differently, and all else alike.
void GeoScript::warn_of_numbering(SimplexMesh& mesh) const {
  const auto united = std::find_if(statements_.begin(), statements_.end(), unites_surfaces);
  if (united == statements_.end()) return;
  const bool has_groups = std::any_of(statements_.begin(), statements_.end(),
                                      [](const std::string& s) { return group_dimension(s) >= 0; });
  const bool is_by_number = std::any_of(united, statements_.end(), [&](const std::string& s) {
    return group_dimension(s) >= 0 && group_dimension(s) < mesh.dimension && lists_number(s);
  });
  if (has_groups && !is_by_number) return;
  const std::string cause = fmt::format(
      "Releases of Gmsh differ in how they number what a BooleanUnion of surfaces makes, and this "
      "is {}.",
      gmsh_version());
  if (!has_groups)
    return mesh.notes.push_back(cause + " hjsolve check-mesh says where each number lies.");
  std::vector<std::string> places;
  for (const Group& group : mesh.groups) {
    if (group.dimension < mesh.dimension && places.size() < most_groups_placed)
      places.push_back(fmt::format("'{}' {}", group.label(), place_of(mesh, group)));
  }
  mesh.warnings.add(
      "gmsh-numbering",
      fmt::format("{} The script chooses its physical groups by such numbers, and here they lie "
                  "so: {}. To be sure of them, choose them with 'In BoundingBox', save the mesh as "
                  ".msh in your own Gmsh, or set HJSOLVE_GMSH to the path of that program.",
                  cause, join(places, "; ")));
}

}  // namespace hjsolve
