// A case: the checked settings of a run, with its domain read once and its scheme chosen.
//
// Its data come from the files that the parameters name, or from memory.
#pragma once

#include "hjsolve/run/adaptation/adaptation_section.h"
#include "hjsolve/run/case_reader.h"
#include "hjsolve/run/fields_section.h"
#include "hjsolve/run/output_section.h"

namespace hjsolve {

class Case {
 public:
  /// `parameters` has all the keys of `all_keys`. All ranks must call it. Throws InputError.
  explicit Case(Parameters parameters, CaseData data = {});

  /// The same case with every edge halved, and with it any step or viscosity that is given as a
  /// number. Throws InputError.
  [[nodiscard]] Case refined() const;

  /// The same problem and scheme on a domain whose edges are `ratio` times as long, with steps and
  /// viscosity in that ratio. It has no tolerance of the user's, and ends at `stop` if that is
  /// given. All ranks must call it. Throws InputError.
  [[nodiscard]] Case companion(Domain domain, double ratio, std::optional<double> stop,
                               const Scaling::Pins& pins) const;

  /// The same case with other settings for adaptation, and on another domain if one is given.
  [[nodiscard]] Case adapted(AdaptationSettings adaptation,
                             std::optional<Domain> domain = {}) const;

  [[nodiscard]] const Problem& problem() const { return settings_->posed.problem; }
  [[nodiscard]] const AdaptationSettings& adaptation() const { return settings_->adaptation; }
  [[nodiscard]] const Constants& constants() const { return settings_->constants; }
  [[nodiscard]] const TimeSettings& time() const { return settings_->time; }
  [[nodiscard]] const std::string& scheme() const { return settings_->posed.scheme; }
  [[nodiscard]] bool is_on_box() const { return settings_->is_on_box; }
  /// How many frames follow the initial one.
  [[nodiscard]] int frames() const { return settings_->frames; }
  [[nodiscard]] const GridOutput& grid_output() const { return settings_->posed.grid_output; }
  [[nodiscard]] const LoadedFields& fields() const { return settings_->fields; }

  [[nodiscard]] EstimateMode estimate_mode() const { return settings_->estimate; }
  /// The domain as it was read, of which companions are made. Null if the estimate is off, and no
  /// Adaptation/Tolerance needs it.
  [[nodiscard]] const Domain* whole_domain() const { return settings_->whole_domain.get(); }

  /// A run that writes to a folder copies these to used.prm, and reads the keys of its files here.
  [[nodiscard]] const Parameters& parameters() const { return settings_->parameters; }

  /// Hands over the domain, so that a large mesh is held only once. Throws InputError if it has
  /// been taken before.
  [[nodiscard]] Domain take_domain();

  /// The space, the initial state and the method on a domain of the case's dimension. All ranks
  /// must call it. Throws InputError, or RunError if a formula has no finite value.
  [[nodiscard]] Discretisation discretise(Domain domain) const;

 private:
  /// All that is read from the parameters. Copies of a case share it.
  struct Settings {
    Parameters parameters;
    Constants constants;
    TimeSettings time;
    int frames = 0;
    bool is_on_box = false;
    bool mesh_is_given = false;
    LoadedFields fields;
    PosedProblem posed;
    EstimateMode estimate = EstimateMode::Off;
    std::shared_ptr<const Domain> whole_domain;
    AdaptationSettings adaptation;
  };

  /// Takes the fields of a `coarser` case, if there is one and they do not follow its mesh.
  Case(Parameters parameters, CaseData data, const Settings* coarser);

  std::shared_ptr<const Settings> settings_;
  std::optional<Domain> domain_;
};

}  // namespace hjsolve
