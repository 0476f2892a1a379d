// A family of schemes: all that the rest of the program knows of them.
//
// A family says what it can do, and the registry refuses everything else in its name. Its folder
// holds its keys, its claim on `auto`, its further refusals, its method and that method's warnings.
#pragma once

#include <functional>
#include <optional>
#include <set>

#include "hjsolve/parameters/parameters.h"
#include "hjsolve/schemes/method.h"
#include "hjsolve/spaces/domain.h"

namespace hjsolve {

struct MeshQuality;

/// u_t + H = 0, which a control problem is too, or u_t + f_x = 0.
enum class Equation { HamiltonJacobi, ConservationLaw };

enum class SpaceKind { Simplex, Grid, Line };

/// What a family's schemes offer the integrators.
enum class Stepping {
  /// Nothing: they are fully discrete, and take their own steps.
  OwnSteps,
  /// The interface of the same name in time/.
  SemiDiscrete,
  Linearisable,
  Conservative
};

/// What a family is asked to solve. Its mesh may not have been read yet.
struct Request {
  /// For the family's own keys.
  const Parameters& parameters;
  const Constants& constants;
  Equation equation;
  /// The problem, which is read on the first call. It may throw InputError. Until the mesh is read,
  /// its dimension is a guess.
  std::function<const Problem&()> problem;
  const TimeSettings& time;
  bool is_box;
  /// The domain's dimension. It is 0 for a mesh that is yet to be read.
  int dimension;
  /// Opens a message that refuses the choice of the scheme.
  std::string scheme_origin;
  /// The axes of a box.
  std::vector<Axis> box{};
  /// Whether the output has keys that only a grid takes.
  bool wants_grid = false;
  /// The scheme of the checkpoint that the run resumes, which `auto` must pick again.
  std::string resumed_scheme{};
  /// Where Adaptation/Levels has been set above 0; else empty.
  std::string adaptation_origin{};
  /// The integrator of the checkpoint that the run resumes.
  std::string resumed_integrator{};
};

/// A family's offer to solve a request for which the scheme is `auto`. The strongest wins, and
/// among equals the family that was registered first.
struct Claim {
  enum Strength {
    /// It will do if nothing is better.
    Fallback,
    /// It is more accurate for these data.
    Better,
    /// The user has set one of its keys.
    Implied,
    /// The domain or the time settings need it.
    Needed
  };

  std::string scheme;
  Strength strength;
};

/// A scheme with its settings read. It makes the space, the initial state and the method on any
/// domain, as often as a run needs them. It throws InputError, or RunError if a formula has no
/// finite value at the start.
using Plan = std::function<Discretisation(Domain, const Problem&, const TimeSettings&)>;

struct SchemeEntry {
  std::string name;
  std::string description;
};

struct Family {
  std::vector<SchemeEntry> schemes;
  Equation equation = Equation::HamiltonJacobi;
  SpaceKind space = SpaceKind::Grid;
  Stepping stepping = Stepping::SemiDiscrete;
  bool solves_steady = false;
  /// The terms that it handles. The session applies ProblemTerm::Reach, which needs a mesh or a
  /// grid.
  std::set<ProblemTerm> terms;

  /// Its keys, which a run of another family refuses unless that has them too.
  Keys keys;
  /// Whose keys that refusal says they are. Without any, it names the schemes.
  std::vector<std::string> key_owners;

  /// Reads the keys for one of its schemes. Throws InputError for what that scheme cannot do.
  std::function<Plan(const Request&, const std::string& scheme)> plan;

  // The rest may be left empty.

  /// Is asked only about requests of its own equation.
  std::function<std::optional<Claim>(const Request&)> claim;
  /// Changes the keys that must follow when every edge becomes `ratio` times as long.
  std::function<void(Parameters&, const Constants&, double ratio)> rescale;
  /// What check-mesh advises for a mesh of this dimension and quality.
  std::function<std::vector<std::string>(int dimension, const MeshQuality&)> advise;
  /// Whether its plan takes adapted meshes, and a domain's `continuation`.
  bool adapts = false;
  /// Whether it finds the steady state of an equation that is not plain, though it has no
  /// `solves_steady`.
  bool settles_whole_equation = false;
};

}  // namespace hjsolve
