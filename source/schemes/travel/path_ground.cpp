#include "hjsolve/schemes/travel/path_ground.h"

#include "hjsolve/schemes/travel/cone_edges.h"

namespace hjsolve::travel {
namespace {

// The measured times for one visit of a node in the plane, in the unit of Scaling. Each further
// dimension multiplies them.
constexpr double work_with_ellipsoids = 50;
constexpr double work_with_cutting_planes = 4000;
constexpr double work_per_dimension = 5;

// All that a search needs of one Hamiltonian.
struct Course {
  Course(const FanNetwork& network, const Formula& g, const std::vector<std::int8_t>& signs)
      : media(network.media(g)),
        stencils(with_cone_edges(network.stencils(media, signs), network, media, signs)),
        straight_paths(straight_paths_of(g)) {}

  void prepare_second_order(const Network& network, const Formula& g, const Starts& starts) {
    if (!media.is_uniform()) change.emplace(g);
    std::vector<Vector4> points(starts.waves.size(), network.position(0));
    std::vector<Vector4> normals(points.size(), network.normal(0));
    for (const Start& start : starts.nodes) {
      const Position& centre = starts.waves[start.wave].centre;
      points[start.wave] = centre.empty() ? network.position(start.node) : to_vector4(centre);
      normals[start.wave] = network.normal(start.node);
    }
    if (normals.front() == Vector4{}) normals.clear();
    centres.emplace(g, by_axis(points, network.dimension), std::move(normals));
  }

  [[nodiscard]] Arrivals run(const FanNetwork& network, const Starts& starts,
                             const Watcher& watch) const {
    const PathSearch search{network, *stencils, media, centres ? &*centres : nullptr,
                            change ? &*change : nullptr};
    Arrivals arrivals = search.run(starts, watch);
    network.fill_in(arrivals, straight_paths);
    return arrivals;
  }

  LocalMedia media;
  std::unique_ptr<Stencils> stencils;
  StraightPaths straight_paths;
  std::optional<LocalMedia> centres;
  std::optional<MediumChange> change;
};

class PathGround final : public Ground {
 public:
  PathGround(std::shared_ptr<const FanNetwork> nodes, const Problem& problem, int order)
      : Ground(nodes, problem), fans_(std::move(nodes)) {
    if (problem.boundary.front) front.emplace(*network, *problem.boundary.front, form);
    const std::vector<std::int8_t> signs = front ? front->signs : std::vector<std::int8_t>();
    const LocalMedia& media = ahead_.emplace(*fans_, form.g, signs).media;
    if (!media.has_ellipsoids()) {
      if (std::string note = doubt_about_convexity(problem, form.g, *network); !note.empty())
        notes.push_back(std::move(note));
    }
    if (front) behind_.emplace(*fans_, form.reversed(), signs);
    starts = front ? front->starts
                   : find_starts(*network, problem.boundary, form.sign, ahead_->straight_paths);
    if (order > 1) ahead_->prepare_second_order(*network, form.g, starts);
    start_cone_edges(*fans_, media, starts);
    if (order > 1 && behind_) behind_->prepare_second_order(*network, form.reversed(), starts);
    name = "hopf-lax";
    work = (media.has_ellipsoids() ? work_with_ellipsoids : work_with_cutting_planes) * order *
           std::pow(work_per_dimension, network->dimension - 2);
  }

  // Behind a front, -T is the time to get to it.
  [[nodiscard]] Arrivals solve(const Watcher& watch) override {
    Arrivals arrivals = ahead_.value().run(*fans_, front ? front->side(1) : starts, watch);
    if (!front) return arrivals;
    const Arrivals others = behind_.value().run(*fans_, front->side(-1), [&](std::size_t reached) {
      watch(std::min(arrivals.visits + reached, network->nodes()));
    });
    for (std::size_t i = 0; i < network->nodes(); ++i) {
      if (front->signs[i] < 0) arrivals.times[i] = -others.times[i];
    }
    arrivals.visits += others.visits;
    arrivals.has_narrow_cones = arrivals.has_narrow_cones || others.has_narrow_cones;
    return arrivals;
  }

  [[nodiscard]] Field solve_for(const Starts& some) const override {
    return ahead_.value().run(*fans_, some, [](std::size_t /*reached*/) {}).times;
  }

  [[nodiscard]] Field solve_beside(const Starts& beside,
                                   const std::vector<std::int8_t>& signs) const override {
    Course course(*fans_, form.g, signs);
    course.prepare_second_order(*network, form.g, beside);
    const auto side = [&](int sign) {
      return course.run(*fans_, starts_on_side(beside, signs, sign), [](std::size_t /*reached*/) {})
          .times;
    };
    Field times = side(1);
    const Field behind = side(-1);
    for (std::size_t i = 0; i < signs.size(); ++i) {
      if (signs[i] < 0) times[i] = behind[i];
    }
    return times;
  }

 private:
  std::shared_ptr<const FanNetwork> fans_;
  std::optional<Course> ahead_;
  std::optional<Course> behind_;
};

}  // namespace

std::unique_ptr<Ground> path_ground(std::shared_ptr<const FanNetwork> network,
                                    const Problem& problem, int order) {
  return std::make_unique<PathGround>(std::move(network), problem, order);
}

}  // namespace hjsolve::travel
