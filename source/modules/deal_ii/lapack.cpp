#include "hjsolve/time/tridiagonal.h"

extern "C" hjsolve::Dgtsv dgtsv_;

namespace hjsolve {
namespace {

const decltype(dgtsv)::Provider dgtsv_provider(dgtsv, dgtsv_);

}  // namespace
}  // namespace hjsolve
