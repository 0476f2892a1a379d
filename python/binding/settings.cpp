#include "hjsolve/base/memory.h"
#include "hjsolve/base/paths.h"
#include "hjsolve/io/console.h"
#include "hjsolve/run/all_keys.h"
#include "hjsolve/run/domain_section.h"
#include "hjsolve/run/mesh_report.h"
#include "hjsolve/run/monotonicity_report.h"
#include "hjsolve/run/problem_section.h"
#include "hjsolve/run/recorder.h"
#include "hosting.h"

namespace hjsolve::python {
namespace {

using Strided = nb::ndarray<const double, nb::device::cpu>;

std::vector<double> with_first_index_fastest(const Strided& array) {
  std::vector<double> values = large_array(array.size());
  const auto rows = static_cast<std::int64_t>(array.shape(0));
  const std::int64_t step = array.stride(0);
  // In C's order, neighbours along the last axis share a line of the cache, so they go together.
  const std::size_t last = array.ndim() - 1;
  const std::size_t layers = last == 0 ? 1 : array.shape(last);
  const std::size_t layer = values.size() / layers;
  constexpr std::size_t layers_together = 8;
  for_chunks(values.size(), layers_together * layer, [&](std::size_t begin, std::size_t end) {
    for (std::size_t first = 0; first < layer; first += rows) {
      const double* from = array.data();
      for (std::size_t k = 1, rest = first / rows; k < last; rest /= array.shape(k++))
        from += static_cast<std::int64_t>(rest % array.shape(k)) * array.stride(k);
      for (std::size_t at = begin; at < end; at += layer) {
        const double* const row = from + static_cast<std::int64_t>(at / layer) * array.stride(last);
        for (std::int64_t i = 0; i < rows; ++i) values[at + first + i] = row[i * step];
      }
    }
  });
  return values;
}

// The keys and the data of one use of a model. Each use takes the arrays away.
class Settings {
 public:
  Settings(const std::optional<nb::bytes>& file, const std::vector<std::string>& assignments,
           const std::optional<SharedMesh>& mesh)
      : file_(file ? std::optional(to_path(*file)) : std::nullopt),
        parameters_(all_keys(), file_, assignments) {
    if (mesh) data_.mesh = *mesh->mesh;
  }

  void add_field(const std::string& name, const Strided& values, bool on_cells,
                 const std::optional<SharedMesh>& mesh) {
    FieldArray& field = data_.fields[name] = {{}, on_cells, mesh ? mesh->mesh : nullptr};
    for (std::size_t k = 0; k < values.ndim(); ++k) field.array.shape.push_back(values.shape(k));
    const nb::gil_scoped_release unlocked;
    field.array.values = with_first_index_fastest(values);
  }

  // The box before and after its refinements, or nothing if the domain is a mesh.
  [[nodiscard]] nb::object boxes() const {
    const Domain domain = unread_domain();
    return nb::make_tuple(describe_box(unrefined_box(parameters_, domain)),
                          describe_box(domain.box));
  }

  [[nodiscard]] SharedMesh mesh(nb::handle listener) const {
    return hosted(listener, [&](const Host&) {
      return SharedMesh{std::make_shared<const SimplexMesh>(whole_simplices_of(mesh_domain()))};
    });
  }

  SharedRun solve(nb::handle listener) {
    return hosted(listener, [&](const Host& host) {
      return SharedRun{std::make_shared<const MemoryRun>(take_case(host), host)};
    });
  }

  // The last state of a run on a grid, with no frames, estimate or summary.
  nb::object solve_for_values(nb::handle listener) {
    const auto u = hosted(listener, [&](const Host& host) {
      Session session(take_case(host));
      Console console(true, &host);
      console.start_progress(0);
      const auto after_step = [&] {
        console.progress(session.solver(), session.problem().end_time);
        check_interrupt();
      };
      session.run({after_step, [] {}});
      console.warn(session.report().warnings);
      return std::make_shared<Field>(std::move(session.u()));
    });
    return shared_array(u, u->data(), {u->owned()});
  }

  std::string run(nb::handle listener, const nb::bytes& folder, bool resume) {
    const std::string output = path_to_write(to_path(folder));
    return hosted(listener, [&](const Host& host) {
      return to_text(record_run(parameters_, {output, file_.value_or(""), resume, true, &host},
                                std::move(data_)));
    });
  }

  std::string check_monotonicity(nb::handle listener) {
    return hosted(listener, [&](const Host& host) {
      Console console(true, &host);
      Session session(take_case(host));
      const Monotonicity result = session.check_monotonicity(console);
      console.warn(session.setup_warnings());
      return to_text(monotonicity_report(session, result));
    });
  }

  [[nodiscard]] std::string check_mesh(nb::handle listener) const {
    return hosted(listener, [&](const Host& host) {
      Domain domain = mesh_domain();
      Console(true, &host).warn(domain.mesh.warnings);
      if (domain.mesh.dimension == 1)
        return to_text(line_report(domain.mesh, Line(domain.mesh, !domain.periodic_axes.empty())));
      return to_text(MeshReport(std::move(domain.mesh), domain.periodic_axes).json);
    });
  }

 private:
  // The warnings on the file may explain an error in the set-up.
  Case take_case(const Host& host) {
    Console(true, &host).warn(parameters_.warnings());
    return Case(parameters_, std::move(data_));
  }

  [[nodiscard]] Domain unread_domain() const {
    return read_domain(parameters_, read_constants(parameters_), data_.mesh.has_value());
  }

  [[nodiscard]] Domain mesh_domain() const {
    Domain domain = unread_domain();
    if (domain.is_box()) refuse(domain.origin, "the domain is a box. Give Domain/Mesh file.");
    load_mesh(parameters_, read_constants(parameters_), data_.mesh, domain);
    domain.periodic_axes = read_periodic_axes(parameters_, domain.dimension);
    return domain;
  }

  std::optional<std::filesystem::path> file_;
  Parameters parameters_;
  CaseData data_;
};

}  // namespace

void bind_settings(nb::module_& module) {
  nb::class_<Settings>(module, "Settings")
      .def(nb::init<const std::optional<nb::bytes>&, const std::vector<std::string>&,
                    const std::optional<SharedMesh>&>(),
           nb::arg("file").none(), nb::arg("assignments"), nb::arg("mesh").none())
      .def("add_field", &Settings::add_field, nb::arg("name"), nb::arg("values"),
           nb::arg("on_cells"), nb::arg("mesh").none())
      .def("boxes", &Settings::boxes)
      .def("mesh", &Settings::mesh)
      .def("solve", &Settings::solve)
      .def("solve_for_values", &Settings::solve_for_values)
      .def("run", &Settings::run)
      .def("check_monotonicity", &Settings::check_monotonicity)
      .def("check_mesh", &Settings::check_mesh);
}

}  // namespace hjsolve::python
