#include "hjsolve/io/formats/vtk_legacy.h"

#include <fmt/core.h>

#include <charconv>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/formats/words.h"
#include "hjsolve/io/read_npy.h"

namespace hjsolve {
namespace {

// NumPy's kind, and the size in bytes.
const std::map<std::string, std::pair<char, std::size_t>> legacy_types{
    {"float", {'f', 4}},          {"double", {'f', 8}},        {"char", {'i', 1}},
    {"signed_char", {'i', 1}},    {"unsigned_char", {'u', 1}}, {"short", {'i', 2}},
    {"unsigned_short", {'u', 2}}, {"int", {'i', 4}},           {"unsigned_int", {'u', 4}},
    {"long", {'i', 8}},           {"unsigned_long", {'u', 8}}, {"vtkidtype", {'i', 4}},
    {"vtktypeint8", {'i', 1}},    {"vtktypeuint8", {'u', 1}},  {"vtktypeint16", {'i', 2}},
    {"vtktypeuint16", {'u', 2}},  {"vtktypeint32", {'i', 4}},  {"vtktypeuint32", {'u', 4}},
    {"vtktypeint64", {'i', 8}},   {"vtktypeuint64", {'u', 8}}};

// The sections of polygonal data, with the type of their cells.
const std::map<std::string, double> polygonal_sections{
    {"vertices", 2}, {"lines", 4}, {"triangle_strips", 6}, {"polygons", 7}};

// The sections of data whose name says how many components they have.
const std::map<std::string, std::size_t> tuple_sections{{"vectors", 3},    {"normals", 3},
                                                        {"tensors", 9},    {"tensors6", 6},
                                                        {"global_ids", 1}, {"pedigree_ids", 1}};

// VTK writes a space in a name as %20.
std::string decoded_name(std::string_view word) {
  std::string name;
  for (std::size_t i = 0; i < word.size(); ++i) {
    unsigned char code = 0;
    const bool is_code =
        word[i] == '%' && i + 2 < word.size() &&
        std::from_chars(&word[i + 1], &word[i + 1] + 2, code, 16).ptr == &word[i + 1] + 2;
    name += is_code ? static_cast<char>(code) : word[i];
    i += is_code ? 2 : 0;
  }
  return as_utf8(name);
}

class LegacyReader {
 public:
  explicit LegacyReader(std::string_view text) : words_(text, false) {
    if (!starts_with(fold(words_.line()), "# vtk datafile"))
      refuse_damaged_vtk("it does not begin with '# vtk DataFile'");
    words_.line();
    is_binary_ = fold(words_.next()) == "binary";
    words_.next();
    const std::string kind(words_.next());
    if (fold(kind) != "unstructured_grid" && fold(kind) != "polydata") {
      throw InputError(
          fmt::format("it holds a VTK '{:.40}', and no UNSTRUCTURED_GRID or POLYDATA. In ParaView, "
                      "apply the filter Append Datasets, and save that.",
                      kind));
    }
  }

  VtkPiece read() {
    for (std::string section; !(section = fold(words_.next())).empty();) read_section(section);
    if (piece_.ends.size() != piece_.types.size()) refuse_damaged_vtk("its cells are incomplete");
    return std::move(piece_);
  }

 private:
  void read_section(const std::string& section) {
    if (section == "points") {
      const std::size_t count = words_.count();
      piece_.xyz = numbers(3 * count, fold(words_.next()));
    } else if (section == "cells") {
      read_cells();
    } else if (polygonal_sections.count(section) > 0) {
      read_cells();
      piece_.types.resize(piece_.ends.size(), polygonal_sections.at(section));
    } else if (section == "cell_types") {
      piece_.types = numbers(words_.count(), "int");
    } else if (section == "point_data" || section == "cell_data") {
      on_cells_ = section == "cell_data";
      tuples_ = words_.count();
    } else if (section == "field") {
      read_field();
    } else if (section == "metadata") {
      skip_metadata();
    } else {
      read_attribute(section);
    }
  }

  void read_attribute(const std::string& section) {
    const std::string name = decoded_name(words_.next());
    const std::string colour_type = is_binary_ ? "unsigned_char" : "float";
    if (tuple_sections.count(section) > 0) {
      read_array(name, tuple_sections.at(section), fold(words_.next()));
    } else if (section == "scalars") {
      const std::string type = fold(words_.next());
      const std::size_t components = fold(words_.peek()) == "lookup_table" ? 1 : words_.count();
      if (fold(words_.next()) != "lookup_table")
        words_.refuse("SCALARS has no LOOKUP_TABLE. Add the line 'LOOKUP_TABLE default'.");
      words_.next();
      read_array(name, components, type);
    } else if (section == "texture_coordinates") {
      const std::size_t components = words_.count();
      read_array(name, components, fold(words_.next()));
    } else if (section == "color_scalars") {
      numbers(tuples_.value_or(0) * words_.count(), colour_type);
    } else if (section == "lookup_table") {
      numbers(4 * words_.count(), colour_type);
    } else {
      words_.refuse(fmt::format(
          "'{:.40}' stands where a section should begin. Save the file again, or as .vtu.",
          section));
    }
  }

  void read_cells() {
    const std::size_t count = words_.count();
    const std::size_t size = words_.count();
    const auto start = static_cast<double>(piece_.connectivity.size());
    if (fold(words_.peek()) == "offsets") {
      words_.next();
      const std::vector<double> offsets = numbers(count, fold(words_.next()));
      for (std::size_t c = 1; c < count; ++c) piece_.ends.push_back(start + offsets[c]);
      if (fold(words_.next()) != "connectivity") refuse_damaged_vtk("its cells are incomplete");
      for (const double point : numbers(size, fold(words_.next())))
        piece_.connectivity.push_back(point);
      return;
    }
    // Before version 5, each cell's points follow their number.
    const std::vector<double> list = numbers(size, "int");
    for (std::size_t c = 0, at = 0; c < count; ++c) {
      if (at >= size || !(list[at] >= 0 && list[at] < static_cast<double>(size - at)))
        refuse_damaged_vtk("its cells are incomplete");
      const std::size_t end = at + 1 + static_cast<std::size_t>(list[at]);
      for (++at; at < end; ++at) piece_.connectivity.push_back(list[at]);
      piece_.ends.push_back(static_cast<double>(piece_.connectivity.size()));
    }
  }

  void read_field() {
    words_.next();
    for (std::size_t left = words_.count(); left > 0; --left) {
      std::string name = decoded_name(words_.next());
      if (name == "METADATA") {
        skip_metadata();
        name = decoded_name(words_.next());
      }
      if (name == "NULL_ARRAY") continue;
      const std::size_t components = words_.count();
      const std::size_t tuples = words_.count();
      const std::string type = fold(words_.next());
      if (type == "string" && !is_binary_) {
        for (std::size_t line = 0; line <= tuples; ++line) words_.line();
      } else if (tuples_ == tuples) {
        read_array(name, components, type);
      } else {
        numbers(components * tuples, type);
      }
    }
  }

  // It ends with an empty line.
  void skip_metadata() {
    words_.line();
    while (!trim(words_.line()).empty()) {
    }
  }

  void read_array(const std::string& name, std::size_t components, const std::string& type) {
    if (!tuples_) words_.refuse("data come before POINT_DATA or CELL_DATA. Write the file again.");
    std::vector<double> values = numbers(*tuples_ * components, type);
    piece_.arrays.push_back({name, on_cells_, legacy_types.at(type).first != 'f', components,
                             [values = std::move(values)] { return values; }});
  }

  std::vector<double> numbers(std::size_t count, const std::string& type) {
    if (legacy_types.count(type) == 0) {
      words_.refuse(
          fmt::format("it has an array of type '{:.40}'. Save it without that, or as .vtu.", type));
    }
    const auto [kind, size] = legacy_types.at(type);
    if (is_binary_) {
      words_.line();
      return decode_numbers(words_.bytes(count * size), kind, size, true);
    }
    std::vector<double> values;
    while (values.size() < count) values.push_back(words_.number());
    return values;
  }

  Words words_;
  bool is_binary_ = false;
  VtkPiece piece_;
  // What the data in the current section belong to, and how many of those there are.
  bool on_cells_ = false;
  std::optional<std::size_t> tuples_;
};

}  // namespace

void parse_vtk(const std::string& bytes, VtkMesh& mesh) {
  std::string text = decode_unicode(bytes);
  if (text.find('\n') == std::string::npos) text = plain_line_ends(std::move(text));
  text.erase(0, text.find_first_not_of(" \t\r\n"));
  mesh.add(LegacyReader(text).read());
}

}  // namespace hjsolve
