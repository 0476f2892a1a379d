#include "hjsolve/io/trajectory_files.h"

#include "hjsolve/io/line_files.h"
#include "hjsolve/io/vtu_stream.h"
#include "hjsolve/spaces/grid/grid.h"

namespace hjsolve {
namespace {

constexpr std::size_t first_axis_column = 2;

std::vector<Column> tabulate(const std::vector<Trajectory>& paths,
                             const std::vector<std::string>& control_names) {
  const auto dimension = static_cast<int>(paths.front().samples.front().x.size());
  std::vector<Column> columns{{"trajectory", {}}, {"t", {}}};
  for (int k = 0; k < dimension; ++k) columns.push_back({axis_name(k, dimension), {}});
  columns.push_back({"u", {}});
  for (const std::string& name : control_names) columns.push_back({"control_" + name, {}});
  for (std::size_t number = 0; number < paths.size(); ++number) {
    for (const auto& [time, x, controls, value] : paths[number].samples) {
      auto column = columns.begin();
      for (const std::vector<double>& part :
           {{static_cast<double>(number), time}, x, {value}, controls}) {
        for (const double entry : part) column++->values.push_back(entry);
      }
    }
  }
  return columns;
}

}  // namespace

void write_trajectories(OutputDirectory& directory, const std::vector<Trajectory>& paths,
                        const std::vector<std::string>& control_names) {
  const std::vector<Column> columns = tabulate(paths, control_names);
  write_csv(directory.claim("trajectories.csv"), columns);

  // A trajectory of one sample is a line of no length.
  std::vector<std::size_t> ends;
  std::size_t points = 0;
  for (const Trajectory& path : paths) {
    const std::size_t last = path.samples.size() - 1;
    for (std::size_t k = 0; k < std::max<std::size_t>(last, 1); ++k)
      ends.insert(ends.end(), {points + k, points + std::min(k + 1, last)});
    points += last + 1;
  }
  const std::size_t dimension = paths.front().samples.front().x.size();
  VtuStream file(directory.claim("trajectories.vtu"), points, ends.size() / 2);
  file.points([&](std::size_t begin, std::size_t end, const auto& put) {
    for (std::size_t i = begin; i < end; ++i) {
      for (std::size_t k = 0; k < 3; ++k)
        put(k < dimension ? columns[first_axis_column + k].values[i] : 0);
    }
  });
  file.cells(VtkCell::Line, 2, [&](std::size_t begin, std::size_t end, const auto& put) {
    for (std::size_t i = 2 * begin; i < 2 * end; ++i) put(ends[i]);
  });
  for (const Column& column : columns) {
    file.field(column.name, false, [&](std::size_t begin, std::size_t end, const auto& put) {
      for (std::size_t i = begin; i < end; ++i) put(column.values[i]);
    });
  }
  file.finish();
}

}  // namespace hjsolve
