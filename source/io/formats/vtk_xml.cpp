#include "hjsolve/io/formats/vtk_xml.h"

#include <fmt/core.h>

#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#include <boost/property_tree/xml_parser.hpp>
#include <set>
#include <sstream>

#include "hjsolve/base/error.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/formats/vtk_encoding.h"
#include "hjsolve/io/formats/words.h"
#include "hjsolve/io/read_npy.h"

namespace hjsolve {
namespace {

using Xml = boost::property_tree::ptree;

// The XML parser recurses. A .vtu file has eight levels.
constexpr int most_levels = 100;

void check_levels(std::string_view text) {
  int level = 0;
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    if (text[i] == '<' && text[i + 1] != '?' && text[i + 1] != '!')
      level += text[i + 1] == '/' ? -1 : 1;
    if (text[i] == '/' && text[i + 1] == '>') --level;
    if (level > most_levels || level < 0)
      refuse_damaged_vtk("its elements are not nested as they should be");
  }
}

std::string attribute(const Xml& element, const std::string& name) {
  return element.get("<xmlattr>." + name, "");
}

std::size_t count_attribute(const Xml& element, const std::string& name, double otherwise) {
  const std::string text = trim(attribute(element, name));
  const double count = text.empty() ? otherwise : to_number(text).value_or(-1);
  if (count < 0 || count > 1e15) refuse_damaged_vtk(fmt::format("its {} is '{}'", name, text));
  return static_cast<std::size_t>(count);
}

class Document {
 public:
  // Appended data are not XML, so they are cut off before the parser sees the file.
  explicit Document(const std::string& bytes) : bytes_(decode_unicode(bytes)) {
    const std::size_t tag = bytes_.find("<AppendedData");
    std::string text = bytes_.substr(0, tag);
    if (tag != std::string::npos) {
      const std::size_t mark = bytes_.find('_', bytes_.find('>', tag));
      if (mark == std::string::npos) refuse_damaged_vtk("its appended data are missing");
      is_raw_ = bytes_.substr(tag, mark - tag).find("base64") == std::string::npos;
      appended_ = std::string_view(bytes_).substr(mark + 1);
      if (!is_raw_) appended_ = appended_.substr(0, appended_.find('<'));
      text += "</VTKFile>";
    }
    check_levels(text);
    std::istringstream stream(text);
    boost::property_tree::read_xml(stream, tree_);
    encoding_ = {attribute(root(), "byte_order") == "BigEndian",
                 attribute(root(), "header_type") == "UInt64" ? 8U : 4U,
                 attribute(root(), "compressor")};
    collect_offsets(root());
  }

  [[nodiscard]] const Xml& root() const { return tree_.get_child("VTKFile"); }

  [[nodiscard]] std::vector<double> values(const Xml& array) const {
    const std::string format = attribute(array, "format");
    if (format == "ascii") {
      std::vector<double> numbers;
      for (Words words(array.data(), false); !words.peek().empty();)
        numbers.push_back(printed_number(words.next()).value_or(NAN));
      return numbers;
    }
    const std::string type = fold(array.get("<xmlattr>.type", "?"));
    const double bits =
        to_number(type.substr(std::min(type.size(), type.find_first_of("0123456789")))).value_or(0);
    return decode_numbers(
        format == "appended" ? appended(array) : encoding_.unpacked(from_base64(array.data())),
        type[0], static_cast<std::size_t>(std::clamp(bits, 0.0, 128.0) / 8), encoding_.big_endian);
  }

 private:
  void collect_offsets(const Xml& element) {
    if (attribute(element, "format") == "appended")
      offsets_.insert(count_attribute(element, "offset", 0));
    for (const auto& child : element) collect_offsets(child.second);
  }

  [[nodiscard]] std::string appended(const Xml& array) const {
    const std::size_t offset = count_attribute(array, "offset", 0);
    if (offset > appended_.size()) refuse_damaged_vtk("its appended data are truncated");
    const auto next = offsets_.upper_bound(offset);
    const std::string_view stored =
        appended_.substr(offset, next == offsets_.end() ? std::string::npos : *next - offset);
    return is_raw_ ? encoding_.unpacked(stored)
                   : encoding_.unpacked(from_base64(std::string(stored)));
  }

  std::string bytes_;
  std::string_view appended_;
  bool is_raw_ = false;
  std::set<std::size_t> offsets_;
  Xml tree_;
  VtkEncoding encoding_;
};

std::vector<const Xml*> arrays_in(const Xml& piece, const std::string& section) {
  std::vector<const Xml*> arrays;
  if (piece.count(section) == 0) return arrays;
  for (const auto& [tag, array] : piece.get_child(section)) {
    if (tag == "DataArray") arrays.push_back(&array);
  }
  return arrays;
}

VtkPiece read_piece(const Document& document, const Xml& element) {
  VtkPiece piece;
  if (count_attribute(element, "NumberOfCells", 1) == 0) return piece;
  const Xml& points = element.get_child("Points.DataArray");
  if (count_attribute(points, "NumberOfComponents", 3) != 3)
    refuse_damaged_vtk("its points do not have three coordinates");
  piece.xyz = document.values(points);
  for (const Xml* array : arrays_in(element, "Cells")) {
    const std::string name = attribute(*array, "Name");
    if (name == "connectivity") piece.connectivity = document.values(*array);
    if (name == "offsets") piece.ends = document.values(*array);
    if (name == "types") piece.types = document.values(*array);
  }
  const std::size_t cells = piece.types.size();
  if (cells == 0 || cells != count_attribute(element, "NumberOfCells", static_cast<double>(cells)))
    refuse_damaged_vtk("its cells are incomplete");
  for (const bool on_cells : {false, true}) {
    for (const Xml* array : arrays_in(element, on_cells ? "CellData" : "PointData")) {
      piece.arrays.push_back({attribute(*array, "Name"), on_cells,
                              attribute(*array, "type").find("Int") != std::string::npos,
                              count_attribute(*array, "NumberOfComponents", 1),
                              [&document, array] { return document.values(*array); }});
    }
  }
  return piece;
}

// Calls `read` with the document and each piece of its data set, which must be of this type.
template <typename Read>
void for_pieces(const std::string& bytes, const std::string& type, const Read& read) {
  try {
    const Document document(bytes);
    if (document.root().count(type) == 0) {
      throw InputError(
          fmt::format("it holds a VTK '{}', and no {}. In ParaView, apply the filter Append "
                      "Datasets, and save that as .vtu.",
                      attribute(document.root(), "type"), type));
    }
    for (const auto& [tag, piece] : document.root().get_child(type)) {
      if (tag == "Piece") read(document, piece);
    }
  } catch (const boost::property_tree::ptree_error& error) {
    refuse_damaged_vtk(error.what());
  }
}

}  // namespace

void parse_vtu(const std::string& bytes, VtkMesh& mesh) {
  for_pieces(bytes, "UnstructuredGrid", [&](const Document& document, const Xml& piece) {
    mesh.add(read_piece(document, piece));
  });
}

std::vector<std::filesystem::path> pieces_of(const std::filesystem::path& file) {
  if (fold(file.extension().string()) != ".pvtu") return {file};
  std::vector<std::filesystem::path> pieces;
  double bytes = 0;
  for_pieces(read_bytes(file), "PUnstructuredGrid", [&](const Document&, const Xml& piece) {
    std::string name = piece.get<std::string>("<xmlattr>.Source");
    // A file from Windows may separate its folders so.
    std::replace(name.begin(), name.end(), '\\', '/');
    std::error_code error;
    const std::uintmax_t size = file_size(pieces.emplace_back(file.parent_path() / name), error);
    bytes += error ? 0 : static_cast<double>(size);
  });
  if (pieces.empty()) refuse_damaged_vtk("it lists no pieces");
  require_memory(2 * bytes, "its pieces", "Give a coarser mesh.");
  return pieces;
}

}  // namespace hjsolve
