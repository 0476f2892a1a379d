// A VTK XML file of an unstructured grid, encoded as its numbers are made.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <functional>
#include <string>

#include "hjsolve/base/write_file.h"

namespace hjsolve {

enum class VtkCell : std::uint8_t {
  Line = 3,
  Triangle = 5,
  Quad = 9,
  Tetrahedron = 10,
  Hexahedron = 12
};

/// Every method throws RunError. Each `make(begin, end, put)` calls `put` with one number after
/// another, for the points or the cells begin, ..., end - 1. It is called from several threads.
class VtuStream {
 public:
  VtuStream(const std::filesystem::path& path, std::size_t points, std::size_t cells);

  /// Three coordinates per point.
  template <typename Make>
  void points(const Make& make) {
    file_.write("<Points>\n");
    array<double>(R"(type="Float64" NumberOfComponents="3")", points_, 3, make);
    file_.write("</Points>\n");
  }

  /// The numbers of each cell's points.
  template <typename Make>
  void cells(VtkCell type, std::size_t corners, const Make& make) {
    file_.write("<Cells>\n");
    if (corners * cells_ <= INT32_MAX) {
      topology<std::int32_t>("Int32", corners, make);
    } else {
      topology<std::int64_t>("Int64", corners, make);
    }
    array<std::uint8_t>(R"(type="UInt8" Name="types")", cells_, 1,
                        [&](std::size_t begin, std::size_t end, const auto& put) {
                          for (std::size_t c = begin; c < end; ++c) put(type);
                        });
    file_.write("</Cells>\n");
  }

  /// A name has letters, digits and underscores. The fields on the points come first.
  template <typename Make>
  void field(const std::string& name, bool on_cells, const Make& make) {
    enter(on_cells ? "CellData" : "PointData", name);
    array<double>(R"(type="Float64" Name=")" + name + '"', on_cells ? cells_ : points_, 1, make);
  }

  void finish();

 private:
  template <typename Integer, typename Make>
  void topology(const std::string& type, std::size_t corners, const Make& make) {
    array<Integer>("type=\"" + type + R"(" Name="connectivity")", cells_, corners, make);
    array<Integer>("type=\"" + type + R"(" Name="offsets")", cells_, 1,
                   [&](std::size_t begin, std::size_t end, const auto& put) {
                     for (std::size_t c = begin; c < end; ++c) put((c + 1) * corners);
                   });
  }

  template <typename Value, typename Make>
  void array(const std::string& attributes, std::size_t items, std::size_t per_item,
             const Make& make) {
    write_array(attributes, items, per_item * sizeof(Value),
                [&](std::size_t begin, std::size_t end, char* bytes) {
                  make(begin, end, [&bytes](auto number) {
                    const auto value = static_cast<Value>(number);
                    std::memcpy(bytes, &value, sizeof value);
                    bytes += sizeof value;
                  });
                });
  }

  /// Writes the bytes of the items begin, ..., end - 1.
  using Fill = std::function<void(std::size_t begin, std::size_t end, char* bytes)>;

  void write_array(const std::string& attributes, std::size_t items, std::size_t item_size,
                   const Fill& fill);
  void enter(const std::string& section, const std::string& first_field);

  FileWriter file_;
  std::size_t points_;
  std::size_t cells_;
  std::string section_;
  /// One batch of text is written while the threads encode the next.
  std::array<std::string, 2> batches_;
};

}  // namespace hjsolve
