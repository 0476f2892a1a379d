#include "support/finished.h"

#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/output_directory.h"
#include "hjsolve/run/all_keys.h"
#include "hjsolve/run/output_section.h"
#include "support/files.h"

namespace hjsolve::testing {

Finished::Finished(const std::string& example, const Settings& settings) : folder(scratch()) {
  const Parameters parameters(
      all_keys(), example.empty() ? save("test.prm", "") : testing::example(example), settings);
  session = std::make_unique<Session>(Case(parameters));
  DerivedOutput derived(read_derived_settings(parameters, *session), *session);
  session->finish();
  derived.finish();
  OutputDirectory directory(folder);
  derived.write(directory);
  derived.add_to(summary, read_probes(parameters, session->settings().constants(), session->space(),
                                      session->u()));
  summary["warnings"] = derived.warnings;
  for (auto& [name, field] : derived.fields()) fields[name] = std::move(field);
}

std::vector<double> Finished::column(const std::string& name, int trajectory) const {
  const std::vector<std::string> rows = split(read_bytes(folder / "trajectories.csv"), '\n');
  const std::vector<std::string> names = split(rows.front(), ',');
  const std::size_t place = std::find(names.begin(), names.end(), name) - names.begin();
  std::vector<double> values;
  for (const std::string& row : rows) {
    if (starts_with(row, std::to_string(trajectory) + ','))
      values.push_back(std::stod(split(row, ',').at(place)));
  }
  return values;
}

}  // namespace hjsolve::testing
