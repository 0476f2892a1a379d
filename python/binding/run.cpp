#include <fmt/core.h>

#include "binding.h"
#include "hjsolve/io/frames.h"
#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve::python {
namespace {

using Points = nb::ndarray<const double, nb::ndim<2>, nb::c_contig>;
using SharedField = MemoryRun::SharedField;

std::vector<Position> to_positions(const Points& points) {
  std::vector<Position> positions(points.shape(0));
  for (std::size_t i = 0; i < positions.size(); ++i)
    positions[i].assign(points.data() + i * points.shape(1),
                        points.data() + (i + 1) * points.shape(1));
  return positions;
}

nb::object field_array(const SharedField& field) {
  return shared_array(field, field->data(), {field->size()});
}

nb::object field_array(Field field) {
  return field_array(std::make_shared<const Field>(std::move(field)));
}

nb::object values_in(const Space& space, const Field& field, const Points& points) {
  std::vector<double> values;
  for (const std::optional<double>& value : space.values_at(field, to_positions(points)))
    values.push_back(value.value_or(NAN));
  return own_array(std::move(values), {points.shape(0)});
}

// One frame of a run. Its arrays are flat, in the order of the space's view. The interpreter's lock
// guards what it computes on demand.
class FrameOfRun {
 public:
  FrameOfRun(std::shared_ptr<const MemoryRun> run, const MemoryRun::Frame& frame)
      : run_(std::move(run)), frame_(frame) {}

  [[nodiscard]] double time() const { return frame_.time; }

  // A mesh; the faces of a line; or the axes of a box, and whether the values are on its cells.
  [[nodiscard]] nb::object view() const {
    if (frame_.mesh) return nb::cast(SharedMesh{frame_.mesh});
    const View shown = run_->space().view();
    if (const auto* const on_mesh = std::get_if<MeshView>(&shown))
      return nb::cast(SharedMesh{{run_, &on_mesh->mesh}});
    if (const auto* const line = std::get_if<LineView>(&shown))
      return own_array(line->faces, {line->faces.size()});
    const auto& grid = std::get<GridView>(shown);
    nb::list coordinates;
    for (const Axis& axis : grid.box.axes()) {
      const Axis along = grid.on_cells ? Grid({axis}).centres()[0] : axis;
      std::vector<double> places(axis.cells + (grid.on_cells ? 0 : 1));
      const std::size_t count = places.size();
      for (std::size_t i = 0; i < count; ++i) places[i] = along.coordinate(i);
      coordinates.append(own_array(std::move(places), {count}));
    }
    return nb::make_tuple(coordinates, grid.on_cells);
  }

  [[nodiscard]] nb::dict fields() const {
    nb::dict arrays;
    show([&](const std::vector<NamedField>& shown) {
      for (const auto& [name, values] : shown) {
        const SharedField kept = find_kept(values);
        arrays[name.c_str()] = kept ? field_array(kept) : field_array(values);
      }
    });
    return arrays;
  }

  nb::object values_at(const Points& points) { return values_in(space(), *frame_.u, points); }

  nb::list gradient() {
    nb::list arrays;
    for (const SharedField& slopes : derivatives()) arrays.append(field_array(slopes));
    return arrays;
  }

  nb::object gradient_at(const Points& points) {
    std::vector<double> values;
    for (const Position& x : to_positions(points)) {
      for (const SharedField& slopes : derivatives())
        values.push_back(nodal().evaluate(*slopes, x).value_or(NAN));
    }
    return own_array(std::move(values), {points.shape(0), points.shape(1)});
  }

  std::vector<std::string> control_names() { return feedback().names(); }

  nb::list controls() {
    nb::list arrays;
    for (Field& values : feedback().at(nodal(), *frame_.u, time()))
      arrays.append(field_array(std::move(values)));
    return arrays;
  }

  nb::object controls_at(const Points& points) {
    std::vector<double> values;
    for (const auto& at_point : feedback().at(nodal(), *frame_.u, time(), to_positions(points)))
      values.insert(values.end(), at_point.begin(), at_point.end());
    return own_array(std::move(values), {points.shape(0), feedback().names().size()});
  }

  void save(const nb::bytes& path) const {
    const View view = frame_.mesh ? View(MeshView{*frame_.mesh}) : run_->space().view();
    show([&](const std::vector<NamedField>& shown) {
      write_frame_file(to_path(path), view, shown, run_->settings().grid_output());
    });
  }

 private:
  void show(const Space::FieldReader& read) const {
    if (frame_.mesh) return read({{"u", *frame_.u}});
    run_->space().show(*frame_.u, [&](std::vector<NamedField> shown) {
      for (const auto& [name, values] : frame_.derived) shown.push_back({name, *values});
      read(shown);
    });
  }

  [[nodiscard]] SharedField find_kept(const Field& field) const {
    for (const auto& entry : frame_.derived) {
      if (entry.second.get() == &field) return entry.second;
    }
    return frame_.u.get() == &field ? frame_.u : nullptr;
  }

  const Space& space() {
    if (!frame_.mesh) return run_->space();
    if (!own_space_) own_space_ = std::make_shared<const SimplexSpace>(*frame_.mesh);
    return *own_space_;
  }

  const NodalSpace& nodal() {
    if (space().nodal() != nullptr) return *space().nodal();
    throw InputError(
        fmt::format("{} has values on cells, and gives no gradient or feedback. Take "
                    "differences of u, or choose another scheme.",
                    run_->settings().scheme()));
  }

  const std::vector<SharedField>& derivatives() {
    if (!derivatives_.empty()) return derivatives_;
    std::vector<SharedField> found;
    nodal().show(*frame_.u, [&](const std::vector<NamedField>& shown) {
      for (int axis = 0; axis < nodal().dimension(); ++axis)
        found.push_back(
            std::make_shared<const Field>(derivative_along(nodal(), shown.front().values, axis)));
    });
    return derivatives_ = std::move(found);
  }

  const Feedback& feedback() {
    if (!feedback_) feedback_ = Feedback::of(run_->problem());
    if (feedback_ && !feedback_->names().empty()) return *feedback_;
    throw InputError(
        "the problem has no controls. Set Problem/Equation = control, and give Problem/Controls.");
  }

  std::shared_ptr<const MemoryRun> run_;
  const MemoryRun::Frame& frame_;
  std::shared_ptr<const SimplexSpace> own_space_;
  std::vector<SharedField> derivatives_;
  std::optional<Feedback> feedback_;
};

// For each its outcome, and a row for each sample: the time, u, the position and the controls.
nb::list trajectories_of(const SharedRun& self) {
  nb::list all;
  for (const Trajectory& path : self.run->derived().trajectories()) {
    std::vector<double> rows;
    for (const auto& [time, x, controls, value] : path.samples) {
      for (const std::vector<double>& part : {{time, value}, x, controls})
        rows.insert(rows.end(), part.begin(), part.end());
    }
    const std::size_t columns = rows.size() / path.samples.size();
    all.append(
        nb::make_tuple(path.outcome, own_array(std::move(rows), {path.samples.size(), columns})));
  }
  return all;
}

}  // namespace

void bind_run(nb::module_& module) {
  nb::class_<FrameOfRun>(module, "Frame")
      .def_prop_ro("time", &FrameOfRun::time)
      .def("view", &FrameOfRun::view)
      .def("fields", &FrameOfRun::fields)
      .def("values_at", &FrameOfRun::values_at)
      .def("gradient", &FrameOfRun::gradient)
      .def("gradient_at", &FrameOfRun::gradient_at)
      .def("control_names", &FrameOfRun::control_names)
      .def("controls", &FrameOfRun::controls)
      .def("controls_at", &FrameOfRun::controls_at)
      .def("save", &FrameOfRun::save);
  nb::class_<SharedRun>(module, "Run")
      .def_prop_ro(
          "adapts",
          [](const SharedRun& self) { return self.run->settings().adaptation().levels > 0; })
      .def("frames",
           [](const SharedRun& self) {
             nb::list frames;
             for (const MemoryRun::Frame& frame : self.run->frames())
               frames.append(FrameOfRun(self.run, frame));
             return frames;
           })
      .def("summary", [](const SharedRun& self) { return to_text(self.run->summary()); })
      .def("trajectories", trajectories_of)
      .def("control_names",
           [](const SharedRun& self) { return self.run->derived().control_names(); })
      .def("time_table", [](const SharedRun& self) { return self.run->derived().time_table(); });
}

}  // namespace hjsolve::python
