// The subsection Time.
#pragma once

#include <optional>

#include "hjsolve/parameters/parameters.h"
#include "hjsolve/time/time_settings.h"

namespace hjsolve {

Keys time_keys();
Key reinitialise_key();

/// Time/Reinitialise, or 0 for never. Throws InputError.
double read_redistancing_interval(const Parameters& parameters, const Constants& constants);
TimeSettings read_time(const Parameters& parameters, const Constants& constants);

/// Throws InputError if the run ends before the time that a checkpoint has `reached`.
void refuse_earlier_end(const TimeSettings& settings, double reached);

/// Multiplies a step that is given as a number, as edges that are `ratio` times as long call for.
void rescale_step(Parameters& parameters, const Constants& constants, double ratio);

}  // namespace hjsolve
