// What the files of the extension module hjsolve._core share. The Python package is its only user,
// and python/hjsolve/_core.pyi describes it.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <filesystem>
#include <memory>
#include <utility>

#include "hjsolve/run/memory_run.h"

namespace hjsolve::python {

namespace nb = nanobind;

struct SharedMesh {
  std::shared_ptr<const SimplexMesh> mesh;
};

struct SharedRun {
  std::shared_ptr<const MemoryRun> run;
};

/// A NumPy array of these values, in C's order and without a copy. It keeps `owner` alive.
template <typename Value>
nb::object shared_array(std::shared_ptr<const void> owner, Value* values,
                        std::initializer_list<std::size_t> shape) {
  using Owner = std::shared_ptr<const void>;
  const nb::capsule keeper(new Owner(std::move(owner)),
                           [](void* kept) noexcept { delete static_cast<Owner*>(kept); });
  return nb::ndarray<nb::numpy, Value>(values, shape, keeper).cast();
}

inline nb::object own_array(std::vector<double> values, std::initializer_list<std::size_t> shape) {
  const auto kept = std::make_shared<std::vector<double>>(std::move(values));
  return shared_array(kept, kept->data(), shape);
}

/// A message may quote bytes of the user's files that are not UTF-8.
inline nb::object text_object(const std::string& text) {
  return nb::steal(
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
}

inline std::filesystem::path to_path(const nb::bytes& path) {
  return std::string(path.c_str(), path.size());
}

/// The lower end, the upper end and the cells of each axis, and whether it is periodic.
inline nb::object describe_box(const std::vector<Axis>& box) {
  nb::list axes;
  for (const Axis& axis : box)
    axes.append(nb::make_tuple(axis.lower, axis.upper, axis.cells, axis.periodic));
  return std::move(axes);
}

void bind_mesh(nb::module_& module);
void bind_settings(nb::module_& module);
void bind_run(nb::module_& module);

}  // namespace hjsolve::python
