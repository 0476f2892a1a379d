#include "hjsolve/run/recorder.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "hjsolve/base/interrupt.h"
#include "hjsolve/base/paths.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/stop_signals.h"
#include "hjsolve/base/stopwatch.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/base/warning_signals.h"
#include "hjsolve/io/line_files.h"
#include "hjsolve/parameters/prm_writer.h"
#include "hjsolve/run/checkpoints.h"
#include "hjsolve/run/domain_section.h"
#include "hjsolve/run/output_section.h"
#include "hjsolve/run/summary.h"
#include "hjsolve/run/time_section.h"

namespace hjsolve {
namespace {

// Nobody wonders at a shorter silence.
constexpr double seconds_before_telling = 2;

// Whether the file is the folder's used.prm, with more in it than the next one would keep.
bool is_edited_record(const std::filesystem::path& file, const std::filesystem::path& folder,
                      const Keys& keys) {
  std::error_code ignored;
  return equivalent(file, folder / "used.prm", ignored) &&
         read_bytes(file) != parameter_text(Parameters(keys, file));
}

class Recorder {
 public:
  // Reads the keys of the output, and makes the folder last.
  Recorder(Session& session, Parameters parameters, const RecordOptions& options)
      : session_(session),
        resume_(options.resume),
        host_(options.host),
        console_(options.quiet, host_),
        probes_(
            read_probes(parameters, session.settings().constants(), session.space(), session.u())),
        derived_(read_derived_settings(parameters, session), session),
        summary_(session, derived_, console_),
        checkpoints_(read_checkpoint_settings(parameters, session.settings().constants(),
                                              session.settings().frames()),
                     session, [this](const Archive& archive) { persist(archive); }),
        directory_(prepare_directory(parameters, options.output)) {
    if (host_ == nullptr) signals_.emplace();
    anchor_domain(parameters);
    anchor_fields(parameters);
    used_parameters_ = parameter_text(parameters);
    meet_ranks();
    if (is_first_rank() && is_edited_record(options.file, directory_.path(), parameters.keys()))
      directory_.set_aside("used.prm");
  }

  Json execute(const Stopwatch& since_start) {
    // From here on a run stops between two steps, with a checkpoint.
    const InterruptScope no_interrupts(nullptr);
    if (resume_) {
      checkpoints_.resume(directory_, [&] {
        refuse_earlier_end(session_.settings().time(), session_.time());
        return session_.is_complete();
      });
    } else {
      checkpoints_.start(directory_);
    }
    summary_.setup_seconds = since_start.seconds();
    summary_.introduce();
    if (resume_)
      console_.say(fmt::format("resumed     at t = {:g}, step {}", session_.time(),
                               session_.solver().steps()));
    directory_.write("used.prm", used_parameters_);
    try {
      together([&] {
        solve();
        report_ = session_.report(probes_);
        estimate();
      });
    } catch (const RunError& error) {
      give_up(error.what());
      throw;
    }
    // Claiming the file may add a warning.
    directory_.claim("summary.json");
    Json json = summary_.conclude(probes_, report_, estimation_, other_warnings());
    directory_.write("summary.json", to_text(json));
    console_.say("output      " +
                 (directory_.path() / (has_frames() ? "solution.pvd" : "summary.json")).string());
    warn_of_run(json);
    return json;
  }

 private:
  [[nodiscard]] bool has_frames() const { return session_.settings().frames() > 0; }

  [[nodiscard]] int stop_signal() const {
    if (host_ == nullptr) return StopSignals::received();
    return host_->wants_stop() ? SIGINT : 0;
  }

  // These names are part of the checkpoint format.
  void persist(const Archive& archive) {
    session_.persist(archive);
    derived_.persist(archive.part("findings"));
    summary_.persist(archive.part("summary"));
  }

  // Adds the time since the last call to one of the summary's totals.
  void charge(double& seconds) { seconds += std::exchange(clock_, {}).seconds(); }

  // Hands over all the fields of a frame.
  void show(const Space::FieldReader& read) const {
    const auto extra = derived_.fields();
    session_.space().show(session_.u(), [&](std::vector<NamedField> fields) {
      for (const auto& [name, values] : extra) fields.push_back({name, values});
      read(fields);
    });
  }

  void solve() {
    const double end_time = session_.problem().end_time;
    console_.start_progress(session_.time() / (end_time > 0 ? end_time : infinity));
    clock_ = {};
    session_.run({[&] { after_step(); }, [&] { at_output_time(); }});
    checkpoints_.finish(directory_);
    const View view = session_.space().view();
    const GridView* const grid = std::get_if<GridView>(&view);
    if (grid != nullptr && session_.settings().grid_output().last_array)
      show([&](const std::vector<NamedField>& fields) { write_arrays(directory_, *grid, fields); });
    derived_.finish([&] { after_step(); });
    derived_.write(directory_);
    if (has_frames() && session_.space().dimension() == 1) {
      write_csv(directory_.claim("solution.csv"),
                session_.space().profile(session_.u(), session_.problem().exact_solution,
                                         session_.time()));
    }
    charge(summary_.output_seconds);
  }

  // The run's own results are whole by now, so a signal ends the estimate alone.
  void estimate() {
    bool has_told = false;
    const auto after_step = [&] {
      if (clock_.seconds() > seconds_before_telling && !std::exchange(has_told, true))
        console_.say("estimating the error. Ctrl-C skips that, and keeps the results.");
      if (on_any_rank(stop_signal() != 0 || take_warning_signal() == SIGXCPU))
        throw RunError("a signal stopped it. With a checkpoint, --resume makes up for that.");
    };
    estimation_ =
        estimate_error(session_, report_, {probes_, derived_.arrival_times(probes_), after_step});
    charge(summary_.estimate_seconds);
    if (estimation_.estimate && estimation_.estimate->local)
      write_local(*estimation_.estimate->local);
    charge(summary_.output_seconds);
  }

  void write_local(const Field& errors) {
    const View view = session_.space().view();
    const GridOutput& output = session_.settings().grid_output();
    session_.space().show(session_.u(), [&](const std::vector<NamedField>& fields) {
      write_side_frame(directory_, "error_estimate", session_.time(), view,
                       {fields.front(), {"error_estimate", errors}}, output);
    });
    if (const GridView* const grid = std::get_if<GridView>(&view);
        grid != nullptr && output.last_array)
      write_npy(directory_.claim("error_estimate.npy"), *grid, errors);
  }

  void at_output_time() {
    charge(summary_.stepping_seconds);
    summary_.note_frame();
    if (has_frames()) {
      show([&](const std::vector<NamedField>& fields) {
        write_frame(directory_, session_.time(), session_.space().view(), fields,
                    session_.settings().grid_output());
      });
    }
    charge(summary_.output_seconds);
  }

  void after_step() {
    console_.progress(session_.solver(), session_.problem().end_time);
    const int warning = take_warning_signal();
    // Past the soft limit on processor time, SIGXCPU comes every second until the run is killed.
    double signal = warning == SIGXCPU ? warning : stop_signal();
    double request = warning;
    double is_due = session_.solver().can_pause() && checkpoints_.is_due() ? 1 : 0;
    combine_over_ranks({&signal, &request, &is_due});
    if (signal == 0 && request == 0 && is_due == 0) return;
    charge(summary_.stepping_seconds);
    checkpoints_.save(directory_);
    charge(summary_.output_seconds);
    if (signal == 0 && request != 0) {
      console_.say(fmt::format("checkpoint  at t = {:g}, on SIG{}", session_.time(),
                               sigabbrev_np(static_cast<int>(request))));
    }
    if (signal == 0) return;
    was_stopped_ = true;
    throw RunError(fmt::format(
        "stopped by SIG{} at t = {:g}, with a checkpoint in '{}'. To go on, add --resume to the "
        "same command.",
        sigabbrev_np(static_cast<int>(signal)), session_.time(), directory_.path().string()));
  }

  void give_up(const std::string& message) {
    const Json json =
        summary_.cut_short(was_stopped_ ? "interrupted" : "failed", message, other_warnings());
    warn_of_run(json);
    try {
      directory_.write("summary.json", to_text(json));
    } catch (const RunError& error) {
      console_.warn(Warnings("summary-not-written", error.what()));
    }
  }

  // The warnings of the parameter file were printed before the set-up.
  void warn_of_run(const Json& summary) {
    Warnings all;
    for (std::size_t k = 0; k < summary["warnings"].size(); ++k)
      all.add(summary["warning_codes"][k], summary["warnings"][k]);
    console_.warn(all.without(session_.settings().parameters().warnings()));
  }

  [[nodiscard]] Warnings other_warnings() const {
    Warnings all = checkpoints_.warnings;
    all.append(directory_.warnings());
    return all;
  }

  Session& session_;
  bool resume_;
  const Host* host_;
  Console console_;
  std::vector<Position> probes_;
  DerivedOutput derived_;
  RunSummary summary_;
  Checkpoints checkpoints_;
  OutputDirectory directory_;
  std::optional<StopSignals> signals_;
  std::string used_parameters_;
  Report report_;
  Estimation estimation_;
  Stopwatch clock_;
  bool was_stopped_ = false;
};

}  // namespace

Json record_run(Parameters parameters, const RecordOptions& options, CaseData data) {
  if (const std::string doubt = doubt_about_folder(output_path(parameters, options.output));
      !doubt.empty())
    parameters.add_warning("windows-path", "The output folder " + doubt);
  // These may explain an error in the set-up, and should not wait for the end of a long run.
  Console console(options.quiet, options.host);
  console.warn(parameters.warnings());
  if (options.resume) {
    require_checkpoint(output_path(parameters, options.output));
    read_resumed_choices(output_path(parameters, options.output), data);
  }
  const Stopwatch since_start;
  Session session(Case(std::move(parameters), std::move(data)),
                  [&](const std::string& line) { console.say(line); });
  return Recorder(session, session.settings().parameters(), options).execute(since_start);
}

}  // namespace hjsolve
