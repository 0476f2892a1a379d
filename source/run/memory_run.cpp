#include "hjsolve/run/memory_run.h"

#include <fmt/core.h>

#include <utility>

#include "hjsolve/base/interrupt.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/run/summary.h"

namespace hjsolve {
namespace {

// The run itself holds about this many fields beside the frames.
constexpr int fields_of_a_run = 8;

MemoryRun::SharedField shared(Field field) {
  return std::make_shared<const Field>(std::move(field));
}

void require_room_for_frames(const Session& session) {
  const int frames = session.problem().end_time > 0 ? session.settings().frames() : 0;
  if (frames == 0) return;
  require_memory(
      sizeof(double) * static_cast<double>(session.u().size()) * (frames + fields_of_a_run),
      fmt::format("the run and its {} frames", frames + 1),
      "Lower Output/Frames, or run into a folder.");
}

}  // namespace

MemoryRun::MemoryRun(Case settings, const Host& host)
    : session_(std::move(settings)),
      probes_(read_probes(session_.settings().parameters(), session_.settings().constants(),
                          session_.space(), session_.u())),
      derived_(read_derived_settings(session_.settings().parameters(), session_), session_) {
  require_room_for_frames(session_);
  Console console(true, &host);
  RunSummary summary(session_, derived_, console);
  const auto charge = [&](double& seconds) { seconds += std::exchange(clock_, {}).seconds(); };
  charge(summary.setup_seconds);
  const auto after_step = [&] {
    console.progress(session_.solver(), session_.problem().end_time);
    check_interrupt();
  };
  const auto at_output_time = [&] {
    charge(summary.stepping_seconds);
    summary.note_frame();
    keep_frame();
    charge(summary.output_seconds);
  };
  console.start_progress(0);
  try {
    session_.run({after_step, at_output_time});
    derived_.finish(after_step);
  } catch (const RunError&) {
    // The warnings may tell why.
    console.warn(session_.report().warnings);
    throw;
  }
  // A run that has settled could not tell that this frame was its last.
  if (!frames_.empty() && session_.time() < session_.problem().end_time) frames_.pop_back();
  charge(summary.output_seconds);
  const Report report = session_.report(probes_);
  Estimation estimation =
      estimate_error(session_, report, {probes_, derived_.arrival_times(probes_), check_interrupt});
  charge(summary.estimate_seconds);
  summary_ = summary.conclude(probes_, report, estimation, {});
  keep_last_frame(estimation.estimate ? std::move(estimation.estimate->local) : std::nullopt);
}

void MemoryRun::keep_frame() {
  if (session_.settings().frames() == 0 || session_.time() >= session_.problem().end_time) return;
  const View view = space().view();
  const MeshView* const on_mesh = std::get_if<MeshView>(&view);
  if (on_mesh != nullptr && settings().adaptation().levels > 0) {
    frames_.push_back({session_.time(), shared(space().masked(session_.u())),
                       std::make_shared<const SimplexMesh>(on_mesh->mesh)});
  } else {
    frames_.push_back({session_.time(), shared(session_.u())});
  }
}

void MemoryRun::keep_last_frame(std::optional<Field> local_errors) {
  Frame& last = frames_.emplace_back(Frame{session_.time(), nullptr});
  for (auto& [name, values] : derived_.fields())
    last.derived.emplace_back(name, shared(std::move(values)));
  if (local_errors) last.derived.emplace_back("error_estimate", shared(std::move(*local_errors)));
  last.u = shared(std::move(session_.u()));
}

}  // namespace hjsolve
