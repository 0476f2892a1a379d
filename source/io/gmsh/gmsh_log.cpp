#include "hjsolve/io/gmsh/gmsh_log.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"

namespace hjsolve {
namespace {

constexpr std::size_t most_warnings_quoted = 5;

bool names_line(const std::string& message) {
  return message.find("', line ") != std::string::npos;
}

// After meshing, Gmsh counts its messages between two rules, at the level of the worst.
std::vector<std::string> messages_of(const std::vector<std::string>& lines,
                                     const std::string& level, const GmshFile& file) {
  std::vector<std::string> messages;
  bool is_in_summary = false;
  for (const std::string& line : lines) {
    const std::size_t colon = line.find(':');
    if (colon == std::string::npos || trim(line.substr(0, colon)) != level) continue;
    std::string message = trim(as_utf8(line.substr(colon + 1)));
    if (starts_with(message, "-----")) {
      is_in_summary = !is_in_summary;
    } else if (!is_in_summary) {
      // The user knows the file by another path, which opens the message.
      const std::string quoted = fmt::format("'{}'", file.path.string());
      if (const std::size_t at = message.find(quoted); at != std::string::npos)
        message.replace(at + 1, quoted.size() - 2, file.path.filename().string());
      messages.push_back(std::move(message));
    }
  }
  return messages;
}

const char* remedy_for(GmshFile::Kind kind) {
  switch (kind) {
    case GmshFile::Kind::Script:
      return "Correct the script; Gmsh itself shows more. If it runs in another release of Gmsh, "
             "save the mesh there as .msh, or set HJSOLVE_GMSH to the path of that program.";
    case GmshFile::Kind::Cad:
    case GmshFile::Kind::Stl:
      return "Try another Domain/Mesh size, repair the solid, or mesh it in Gmsh itself.";
    default: return "The file is damaged or truncated: save the mesh again.";
  }
}

}  // namespace

void GmshLog::require_no_error(const GmshFile& file, bool failed) const {
  const std::vector<std::string> errors = messages_of(lines, "Error", file);
  if (errors.empty() && !failed) return;
  // The first error gives the cause. The script's line is often named only in a later one.
  std::string problem = errors.empty() ? "an unnamed error" : errors.front();
  const auto placed = std::find_if(errors.begin(), errors.end(), names_line);
  if (placed != errors.begin() && placed != errors.end()) problem += "; " + *placed;
  throw InputError(fmt::format("Gmsh {} reports: {}. {}", version, problem, remedy_for(file.kind)));
}

void GmshLog::report(const GmshFile& file, std::vector<std::string>& notes,
                     Warnings& warnings) const {
  std::vector<std::string> distinct;
  std::size_t more = 0;
  for (std::string& message : messages_of(lines, "Warning", file)) {
    if (std::find(distinct.begin(), distinct.end(), message) != distinct.end()) continue;
    if (message.find("ill-shaped") != std::string::npos ||
        message.find("degenerate triangles in STL") != std::string::npos) {
      notes.push_back(fmt::format("Gmsh says: {}.", message));
    } else if (distinct.size() < most_warnings_quoted) {
      distinct.push_back(std::move(message));
    } else {
      ++more;
    }
  }
  if (distinct.empty()) return;
  warnings.add("gmsh-warning",
               fmt::format("Gmsh {} warns: {}{}. Check the mesh.", version, join(distinct, "; "),
                           more > 0 ? fmt::format("; and {} more", more) : ""));
}

}  // namespace hjsolve
