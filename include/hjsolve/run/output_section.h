// The subsection Output.
#pragma once

#include <filesystem>
#include <vector>

#include "hjsolve/parameters/parameters.h"
#include "hjsolve/spaces/space.h"

namespace hjsolve {

Keys output_keys();
int read_frames(const Parameters& parameters);

/// Output/Error estimate. `WithField` is on, and writes the local estimate too.
enum class EstimateMode { Off, Auto, On, WithField };
EstimateMode read_estimate_mode(const Parameters& parameters);

/// The times from 0 to the end, with `count` frames after the first. Each is a short decimal if
/// only rounding tells it from one, and so is the same in a longer run.
std::vector<double> output_times(double end_time, int count);
/// One of those times, for a positive end time.
double output_time(double end_time, int count, int frame);

/// The points of a key, each of which must lie in the space. `u` is any of its fields.
std::vector<Position> read_points(const Parameters& parameters, const Key& key,
                                  const Constants& constants, const Space& space, const Field& u);
std::vector<Position> read_probes(const Parameters& parameters, const Constants& constants,
                                  const Space& space, const Field& u);
/// The same before there is a space, and so wherever they lie.
std::vector<Position> read_probe_positions(const Parameters& parameters, const Constants& constants,
                                           int dimension);

/// The folder `chosen`, or that of Output/Directory if `chosen` is empty.
std::filesystem::path output_path(const Parameters& parameters, const std::string& chosen);

/// Creates that folder, and records it in the parameters.
std::filesystem::path prepare_directory(Parameters& parameters, const std::string& chosen);

}  // namespace hjsolve
