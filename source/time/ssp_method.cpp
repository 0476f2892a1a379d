#include "hjsolve/time/ssp_method.h"

#include <algorithm>

namespace hjsolve {

SspMethod SspMethod::of_order(int order) {
  if (order == 1) return {{{1}}};
  if (order == 2) return {{{1}, {0.5}}};
  if (order == 3) return {{{1}, {0.25}, {2.0 / 3}}};
  // SSPRK(5,4) of Spiteri and Ruuth (2002). Its last stage also uses the Euler step of the fourth.
  // That step is a combination of u and the fourth stage's result, so it need not be stored.
  constexpr double fraction = 0.663050807850945;
  constexpr double fourth = 0.821920045606868;
  constexpr double last = 0.386708617503268 + 0.096059710526147 / fourth;
  return {{{1, 0.391752226571890},
           {0.555629506348765, fraction},
           {0.379898148511597, fraction},
           {fourth, fraction},
           {last, 0.226007483236906 / last, 0.517231671970585}}};
}

SspMethod SspMethod::of_half_steps() { return {{{1, 0.5}, {1, 0.5}, {1.0 / 3, 0.5}, {1, 0.5}}}; }

double SspMethod::longest() const {
  double largest = 0;
  for (const SspStage& stage : stages) largest = std::max(largest, stage.fraction);
  return largest;
}

}  // namespace hjsolve
