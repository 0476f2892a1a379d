#include "hjsolve/run/all_keys.h"

#include "hjsolve/run/adaptation/adaptation_section.h"
#include "hjsolve/run/checkpoints.h"
#include "hjsolve/run/control_section.h"
#include "hjsolve/run/derived_output.h"
#include "hjsolve/run/domain_section.h"
#include "hjsolve/run/fields_section.h"
#include "hjsolve/run/grid_output_section.h"
#include "hjsolve/run/output_section.h"
#include "hjsolve/run/problem_section.h"
#include "hjsolve/run/reach_section.h"
#include "hjsolve/run/sources_section.h"
#include "hjsolve/run/time_section.h"
#include "hjsolve/schemes/registry.h"

namespace hjsolve {

Keys all_keys() {
  Keys all;
  for (const Keys& keys :
       {problem_keys(), sources_keys(), control_keys(), reach_keys(), fields_keys(), domain_keys(),
        scheme_keys(), time_keys(), adaptation_keys(), output_keys(), derived_output_keys(),
        grid_output_keys(), checkpoint_keys()}) {
    all.insert(all.end(), keys.begin(), keys.end());
  }
  return all;
}

}  // namespace hjsolve
