// The result of the check of monotonicity, as JSON.
#pragma once

#include "hjsolve/io/json.h"
#include "hjsolve/run/session.h"

namespace hjsolve {

Json monotonicity_report(const Session& session, const Monotonicity& result);

}  // namespace hjsolve
