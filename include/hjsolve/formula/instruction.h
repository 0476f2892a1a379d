// The steps of a compiled formula: operations on blocks of numbers, and the places of those.
#pragma once

#include <array>
#include <cstdint>
#include <tuple>

#include "hjsolve/formula/op.h"

namespace hjsolve::formula {

/// A single input holds floats, and is only ever copied to a register.
enum class Place : std::uint8_t { Uniform, Stored, Input, SingleInput, Register, Output };

struct Slot {
  Place place = Place::Uniform;
  int index = 0;

  bool operator==(const Slot& other) const { return place == other.place && index == other.index; }
  bool operator<(const Slot& other) const {
    return std::tie(place, index) < std::tie(other.place, other.index);
  }
};

struct Instruction {
  Op op = Op::Add;
  /// Unused ones repeat the first.
  std::array<Slot, 3> operands;
  Slot result;
  /// Whether the operands and the result are rounded to single precision.
  bool is_single = false;
};

}  // namespace hjsolve::formula
