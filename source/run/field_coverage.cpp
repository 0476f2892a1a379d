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

// Where a cell of the domain spans more cells of the data than this, some of those lie between all
// the points at which a scheme looks.
constexpr double most_data_cells_spanned = 2;
// This many points tell whether that is so in most of the domain.
constexpr int spacing_samples = 25;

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

// All ranks must call it. They ask the space together, at the point of the rank that bids most.
bool is_coarser_than_data(const Space& space, const DataField& field,
                          const std::vector<Position>& positions) {
  if (space.nodal() == nullptr) return false;
  std::mt19937_64 random(this_rank());
  int coarser = 0;
  for (int k = 0; k < spacing_samples; ++k) {
    const auto bid = static_cast<double>(random());
    const Position x = best_of_ranks(bid, positions[random() % positions.size()]);
    const Position spacing = space.nodal()->spacing(x);
    const double finest = *std::min_element(spacing.begin(), spacing.end());
    if (finest > most_data_cells_spanned * field.gap(x).cell) ++coarser;
  }
  return 2 * coarser > spacing_samples;
}

}  // namespace

void report_coverage(const std::string& name, const DataField& field, const Space& space,
                     std::vector<std::string>& notes, Warnings& warnings) {
  const std::vector<Position> positions = sampled_positions(space);
  std::vector<DataField::Gap> gaps(positions.size());
  for_each_index(gaps.size(), [&](std::size_t i) { gaps[i] = field.gap(positions[i]); });
  if (is_coarser_than_data(space, field, positions)) {
    notes.push_back(fmt::format(
        "The data of '{}' are finer than the domain's cells, so a thin wall or channel in them may "
        "be missed. Raise Domain/Refinements, and see whether the result changes.",
        name));
  }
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
    warnings.add("outside-data", what +
                                     ". They take the nearest value that the data have. Give data "
                                     "on the whole domain, in its units.");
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
