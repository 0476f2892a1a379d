#include "hjsolve/run/field_coverage.h"

#include <fmt/core.h>

#include <random>

#include "hjsolve/base/error.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {
namespace {

// A rank with more unknowns looks at this many, which finds a gap of a ten-thousandth of them.
constexpr std::size_t most_coverage_samples = 50000;
// A point is outside from this share of a cell on, which allows for coordinates in Float32.
constexpr double least_gap = 1e-3;
// Data that reach less of the domain than this are taken to be in other units or another place.
constexpr double least_share_covered = 0.1;

std::size_t own_unknowns(const Space& space) {
  std::size_t unknowns = 0;
  for (const Numbering::Run& run : space.numbering().runs) unknowns += run.count;
  return unknowns;
}

// A sample is drawn at random, since an even stride could keep to a few lines of a grid.
std::vector<Position> sampled_positions(const Space& space) {
  const std::size_t unknowns = own_unknowns(space);
  std::vector<Position> positions(std::min(unknowns, most_coverage_samples));
  std::mt19937_64 random;
  for (std::size_t i = 0; i < positions.size(); ++i)
    positions[i] = space.position(unknowns == positions.size() ? i : random() % unknowns);
  return positions;
}

}  // namespace

void report_coverage(const std::string& name, const DataField& field, const Space& space,
                     std::vector<std::string>& notes, Warnings& warnings) {
  const std::vector<Position> positions = sampled_positions(space);
  std::vector<DataField::Gap> gaps(positions.size());
  for_each_index(gaps.size(), [&](std::size_t i) { gaps[i] = field.gap(positions[i]); });
  auto unknowns = static_cast<double>(own_unknowns(space));
  const double weight = unknowns / static_cast<double>(positions.size());
  double outside = 0;
  double far_outside = 0;
  std::size_t farthest = 0;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    if (gaps[i].distance > least_gap * gaps[i].cell) outside += weight;
    if (gaps[i].distance > gaps[i].cell / 2) far_outside += weight;
    if (gaps[i].distance > gaps[farthest].distance) farthest = i;
  }
  double distance = gaps[farthest].distance;
  const Position place = best_of_ranks(distance, positions[farthest]);
  double sampled = weight;
  combine_over_ranks({&distance, &sampled}, {&unknowns, &outside, &far_outside});
  if (outside == 0) return;
  if (far_outside > (1 - least_share_covered) * unknowns) {
    throw InputError(fmt::format(
        "the field '{}' does not reach the point {}, nor {:.0f}% of the domain. Give data on the "
        "domain, in its units and dimensions.",
        name, describe(place), 100 * far_outside / unknowns));
  }
  const std::string what = fmt::format(
      "{}{:.0f} of the {:.0f} unknowns lie outside the data of '{}', by up to {:.3g} at {}",
      sampled > 1 ? "About " : "", outside, unknowns, name, distance, describe(place));
  if (far_outside == 0) {
    notes.push_back(what + ". That is within half a cell of the data, which are continued there.");
  } else {
    warnings.push_back(what +
                       ". They take the nearest value that the data have. Give data on the whole "
                       "domain, in its units.");
  }
}

Box own_box(const Space& space) {
  Box box{};
  std::fill_n(box.begin(), space.dimension(), Interval{infinity, -infinity});
  for (const Position& position : sampled_positions(space)) {
    for (std::size_t k = 0; k < position.size(); ++k)
      box[k] = {std::min(box[k].lower, position[k]), std::max(box[k].upper, position[k])};
  }
  return box;
}

}  // namespace hjsolve
