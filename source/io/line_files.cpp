#include "hjsolve/io/line_files.h"

#include <fmt/format.h>

#include <utility>
#include "hjsolve/io/vtu_stream.h"

namespace hjsolve {

void write_csv(const std::filesystem::path& path, const std::vector<Column>& columns) {
  FileWriter file(path);
  const auto ending = [&](const Column& column) { return &column == &columns.back() ? '\n' : ','; };
  std::string text;
  for (const Column& column : columns) text += column.name + ending(column);
  for (std::size_t row = 0; row < columns.front().values.size(); ++row) {
    for (const Column& column : columns)
      fmt::format_to(std::back_inserter(text), "{}{}", column.values[row], ending(column));
    if (text.size() > 1 << 16) file.write(std::exchange(text, {}));
  }
  file.write(text);
  file.commit();
}

void write_line_vtu(const std::filesystem::path& path, const std::vector<double>& faces,
                    const std::vector<Column>& fields) {
  const std::size_t cells = faces.size() - 1;
  const bool on_cells = fields.front().values.size() == cells;
  const std::size_t points = on_cells ? faces.size() : 2 * cells;
  VtuStream file(path, points, cells);
  file.points([&](std::size_t begin, std::size_t end, const auto& put) {
    for (std::size_t i = begin; i < end; ++i) {
      for (const double coordinate : {faces[on_cells ? i : (i + 1) / 2], 0.0, 0.0}) put(coordinate);
    }
  });
  file.cells(VtkCell::Line, 2, [&](std::size_t begin, std::size_t end, const auto& put) {
    for (std::size_t i = 2 * begin; i < 2 * end; ++i) put(on_cells ? (i + 1) / 2 : i);
  });
  for (const Column& field : fields) {
    file.field(field.name, on_cells, [&](std::size_t begin, std::size_t end, const auto& put) {
      for (std::size_t i = begin; i < end; ++i) put(field.values[i]);
    });
  }
  file.finish();
}

}  // namespace hjsolve
