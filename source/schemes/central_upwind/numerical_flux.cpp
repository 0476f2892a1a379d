#include "hjsolve/schemes/central_upwind/numerical_flux.h"

namespace hjsolve::central_upwind {
namespace {

// The weighted mean of values at the corners of a box. `shares` are the weights of the left ends.
Expr blend(std::vector<Expr> values, const std::vector<Expr>& shares) {
  for (const Expr& share : shares) {
    for (std::size_t i = 0; 2 * i < values.size(); ++i) {
      const Expr left = values[2 * i];
      const Expr right = values[2 * i + 1];
      values[i] = left.id == right.id ? left : right + share * (left - right);
    }
    values.resize(values.size() / 2);
  }
  return values.front();
}

Expr lax_friedrichs(Expr hamiltonian, const SlopeBox& box, const WaveSpeeds& speeds) {
  std::vector<Expr> middle;
  Expr dissipation = hamiltonian.number(0);
  for (std::size_t k = 0; k < box.size(); ++k) {
    middle.push_back(0.5 * (box[k].left + box[k].right));
    dissipation = dissipation + speeds[k].largest() * (box[k].right - box[k].left);
  }
  return at_gradient(hamiltonian, middle) - 0.5 * dissipation;
}

// The term Q: the part of the jump p+ - p- along axis k that a linear reconstruction inside the
// Riemann fan accounts for. On an edge of the box along k,
//   Q = minmod(p+ - psi, psi - p-),   psi = (a+ p+ + a- p- - (H(p+) - H(p-))) / (a+ + a-),
// by (2.5) and (2.6) of Kurganov and Petrova (2006). The edges are averaged with the weights of the
// other axes.
Expr resolved_jump(const std::vector<Expr>& values, std::vector<Expr> shares, std::size_t k,
                   const OneSided& slopes, const WaveSpeed& speed) {
  const auto [left, right] = slopes;
  std::vector<Expr> on_edges;
  const std::size_t bit = std::size_t{1} << k;
  for (std::size_t index = 0; index < values.size(); ++index) {
    if ((index & bit) != 0) continue;
    const Expr inside =
        (speed.forward * right + speed.backward * left - (values[index | bit] - values[index])) /
        (speed.forward + speed.backward);
    on_edges.push_back(minmod(right - inside, inside - left));
  }
  shares.erase(shares.begin() + static_cast<std::ptrdiff_t>(k));
  return blend(on_edges, shares);
}

}  // namespace

Expr numerical_hamiltonian(Flux flux, Expr hamiltonian, const SlopeBox& box,
                           const WaveSpeeds& speeds) {
  if (flux == Flux::LaxFriedrichs) return lax_friedrichs(hamiltonian, box, speeds);
  std::vector<Expr> values(1U << box.size());
  for (unsigned i = 0; i < values.size(); ++i) values[i] = at_gradient(hamiltonian, corner(box, i));
  const Expr half = hamiltonian.number(0.5);
  std::vector<Expr> shares;
  for (const auto& [forward, backward] : speeds) {
    const Expr total = forward + backward;
    shares.push_back(flux == Flux::Kt ? half : select(total, forward / total, half));
  }
  Expr result = blend(values, shares);
  for (std::size_t k = 0; k < box.size(); ++k) {
    const Expr viscosity =
        shares[k] * (flux == Flux::Kt ? speeds[k].largest() : speeds[k].backward);
    const Expr jump = box[k].right - box[k].left;
    // Without speeds the resolved jump is 0/0, and is not needed.
    result =
        result - (flux == Flux::ReducedDissipation
                      ? times(viscosity, jump - resolved_jump(values, shares, k, box[k], speeds[k]))
                      : viscosity * jump);
  }
  return result;
}

Expr reaction(Flux flux, const WaveSpeed& speed) {
  if (flux == Flux::LaxFriedrichs || flux == Flux::Godunov || flux == Flux::Upwind)
    return speed.largest();
  const Expr spread = speed.forward + speed.backward;
  return flux == Flux::Kt ? speed.largest() + 0.5 * spread : spread;
}

}  // namespace hjsolve::central_upwind
