// The processor's limit on arithmetic without fused multiply-adds, which hjsolve does not use.
#pragma once

namespace hjsolve {

/// Sums and products of doubles in equal shares, in the widest vectors, on one thread.
double peak_operations_per_second();

}  // namespace hjsolve
