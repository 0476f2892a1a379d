// The shapes of Abaqus's element types.
#pragma once

#include <optional>
#include <string>

#include "hjsolve/io/elements/element_mesh.h"

namespace hjsolve {

struct AbaqusElement {
  Shape shape;
  /// The corners come first, except in a line of three nodes. It is 0 for a line, which has as many
  /// as its data line lists.
  std::size_t nodes;
};

/// Of a type such as C3D8R. Empty for springs, masses, connectors and others that fill no space.
std::optional<AbaqusElement> abaqus_element(const std::string& type);

}  // namespace hjsolve
