#include "hjsolve/run/output_section.h"

#include <fmt/core.h>

#include "hjsolve/base/paths.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/formula/points.h"
#include "hjsolve/io/output_directory.h"
#include "hjsolve/run/domain_section.h"
#include "hjsolve/run/fields_section.h"

namespace hjsolve {
namespace {

constexpr int most_frames = 100000;

const Key directory_key{
    "Output", "Directory", "output",
    "The folder to write to, relative to the working directory. The files of an "
    "earlier run there are replaced."};
const Key frames_key{
    "Output", "Frames", "10",
    "How many equally spaced frames follow the initial one. 0 writes none at all."};
const Key probes_key{"Output", "Probes", "",
                     "Points at which the summary gives the final value: '0.5, 0.5; 1, 1'."};

const Key estimate_key{
    "Output", "Error estimate", "auto",
    "Whether the run estimates its own error, from runs with larger or smaller cells. It never "
    "changes u. auto: where that adds at most a fifth to the work, or too little to notice. on: "
    "whatever it costs. field: on, and error_estimate.pvd shows where the error is. off: never."};

}  // namespace

Keys output_keys() { return {directory_key, frames_key, probes_key, estimate_key}; }

EstimateMode read_estimate_mode(const Parameters& parameters) {
  const std::string word = parameters.choice(estimate_key, {"auto", "on", "field", "off"});
  if (word == "auto") return EstimateMode::Auto;
  if (word == "on") return EstimateMode::On;
  return word == "field" ? EstimateMode::WithField : EstimateMode::Off;
}

int read_frames(const Parameters& parameters) {
  return parameters.whole_number(frames_key, most_frames);
}

double output_time(double end_time, int count, int frame) {
  const int intervals = std::max(count, 1);
  if (frame == intervals) return end_time;
  const double time = end_time * frame / intervals;
  const double rounded = to_number(fmt::format("{:.10g}", time)).value_or(time);
  return std::abs(rounded - time) <= 1e-15 * time ? rounded : time;
}

std::vector<double> output_times(double end_time, int count) {
  const int intervals = end_time > 0 ? std::max(count, 1) : 0;
  std::vector<double> times(intervals + 1, end_time);
  for (int frame = 0; frame < intervals; ++frame)
    times[frame] = output_time(end_time, count, frame);
  return times;
}

std::vector<Position> read_points(const Parameters& parameters, const Key& key,
                                  const Constants& constants, const Space& space, const Field& u) {
  std::vector<Position> positions = parameters.about(
      key, [&] { return parse_points(parameters.get(key), constants, space.dimension()); });
  const std::vector<std::optional<double>> values = space.values_at(u, positions);
  for (std::size_t p = 0; p < positions.size(); ++p) {
    if (values[p]) continue;
    parameters.refuse(key, fmt::format("the point {} lies outside {}. Move it, or remove it.",
                                       describe(positions[p]), space.description().name));
  }
  return positions;
}

std::vector<Position> read_probe_positions(const Parameters& parameters, const Constants& constants,
                                           int dimension) {
  return parameters.about(
      probes_key, [&] { return parse_points(parameters.get(probes_key), constants, dimension); });
}

std::vector<Position> read_probes(const Parameters& parameters, const Constants& constants,
                                  const Space& space, const Field& u) {
  return read_points(parameters, probes_key, constants, space, u);
}

std::filesystem::path output_path(const Parameters& parameters, const std::string& chosen) {
  if (!chosen.empty()) return path_to_write(chosen);
  return parameters.about(directory_key,
                          [&] { return path_to_write(unquote(parameters.get(directory_key))); });
}

std::filesystem::path prepare_directory(Parameters& parameters, const std::string& chosen) {
  std::filesystem::path path = output_path(parameters, chosen);
  // No rank makes the folder while another may still refuse the input.
  meet_ranks();
  if (chosen.empty()) {
    parameters.about(directory_key, [&] { require_writable(path); });
  } else {
    require_writable(path);
    parameters.set(directory_key, chosen);
  }
  protect_domain(parameters, path);
  protect_fields(parameters, path);
  return path;
}

}  // namespace hjsolve
