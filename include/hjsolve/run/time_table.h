// The key Output/Receivers, and the table of times from each source to each of them.
#pragma once

#include "hjsolve/io/output_directory.h"
#include "hjsolve/run/session.h"

namespace hjsolve {

Key receivers_key();

/// Throws InputError.
std::vector<Position> read_receivers(const Parameters& parameters, const Session& session);

/// Writes times.csv, from a row of times for each source. All ranks must call it. Throws RunError.
void write_time_table(OutputDirectory& directory, const std::vector<Position>& receivers,
                      const std::vector<std::vector<double>>& rows);

}  // namespace hjsolve
