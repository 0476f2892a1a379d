#include "hjsolve/run/time_table.h"

#include "hjsolve/io/line_files.h"
#include "hjsolve/run/output_section.h"

namespace hjsolve {

Key receivers_key() {
  return {"Output", "Receivers", "",
          "Points at which times.csv gives the time from each of Boundary/Sources on its own: "
          "'0, 0; 0.5, 0; 1, 0'. Threads and ranks share the sources."};
}

std::vector<Position> read_receivers(const Parameters& parameters, const Session& session) {
  const BoundaryConditions& boundary = session.problem().boundary;
  if (session.method().travel_times() == nullptr || boundary.sources.empty()) {
    parameters.refuse_if_set({receivers_key()},
                             "a table of times needs Boundary/Sources. Give some, or take "
                             "Output/Probes for the values of u.");
  }
  if (!boundary.dirichlet.empty()) {
    parameters.refuse_if_set({receivers_key()},
                             "each source is solved for alone, without Boundary/Dirichlet. Move "
                             "those values to Boundary/Sources, or remove the key.");
  }
  return read_points(parameters, receivers_key(), session.settings().constants(), session.space(),
                     session.u());
}

void write_time_table(OutputDirectory& directory, const std::vector<Position>& receivers,
                      const std::vector<std::vector<double>>& rows) {
  const auto dimension = static_cast<int>(receivers.front().size());
  std::vector<Column> columns{{"source", {}}, {"receiver", {}}};
  for (int k = 0; k < dimension; ++k) columns.push_back({axis_name(k, dimension), {}});
  columns.push_back({"time", {}});
  for (std::size_t s = 0; s < rows.size(); ++s) {
    for (std::size_t r = 0; r < receivers.size(); ++r) {
      columns[0].values.push_back(static_cast<double>(s));
      columns[1].values.push_back(static_cast<double>(r));
      for (int k = 0; k < dimension; ++k) columns[2 + k].values.push_back(receivers[r][k]);
      columns.back().values.push_back(rows[s][r]);
    }
  }
  directory.write("times.csv",
                  [&](const std::filesystem::path& path) { write_csv(path, columns); });
}

}  // namespace hjsolve
