#include "hjsolve/io/regular_data.h"

#include <atomic>
#include <mutex>

#include "hjsolve/base/checksum.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {
namespace {

// A page is short, so that a rank's block takes little of its neighbours' rows along, and a sample
// of the whole array takes little of it.
constexpr std::size_t page_values = 128;
// A pass over all values reads this many at a time.
constexpr std::size_t pass_values = 1 << 13;

using ReadValues = std::function<std::vector<double>(std::size_t first, std::size_t count)>;

class Pages {
 public:
  Pages(std::size_t size, ReadValues read)
      : read_(std::move(read)), pages_(size / page_values + 1) {}

  double operator[](std::size_t index) {
    std::atomic<const double*>& page = pages_[index / page_values];
    if (page.load(std::memory_order_acquire) == nullptr) {
      const std::lock_guard lock(loading_);
      if (page == nullptr)
        page = loaded_.emplace_back(read_(index - index % page_values, page_values)).data();
    }
    return page.load(std::memory_order_acquire)[index % page_values];
  }

 private:
  ReadValues read_;
  std::vector<std::atomic<const double*>> pages_;
  std::vector<std::vector<double>> loaded_;
  std::mutex loading_;
};

RegularData laid_out(const std::vector<std::size_t>& shape, bool first_is_fastest) {
  RegularData data{shape, std::vector<std::size_t>(shape.size()), {}};
  for (std::size_t k = 0, stride = 1; k < shape.size(); ++k) {
    const std::size_t axis = first_is_fastest ? k : shape.size() - 1 - k;
    data.strides[axis] = stride;
    stride *= shape[axis];
  }
  return data;
}

void survey(const std::vector<double>& values, std::size_t first, RegularData& data) {
  if (data.not_finite) return;
  const Interval range = extent(values.data(), values.size());
  if (std::isfinite(range.lower)) {
    data.range = {std::min(data.range.lower, range.lower), std::max(data.range.upper, range.upper)};
    return;
  }
  const auto bad =
      std::find_if(values.begin(), values.end(), [](double v) { return !std::isfinite(v); });
  if (bad != values.end()) data.not_finite = first + (bad - values.begin());
}

void hold(std::vector<double> values, RegularData& data) {
  data.held = values.data();
  data.value = [held = std::make_shared<std::vector<double>>(std::move(values))](std::size_t i) {
    return (*held)[i];
  };
}

void page(std::size_t size, const ReadValues& read, RegularData& data) {
  data.value = [pages = std::make_shared<Pages>(size, read)](std::size_t i) { return (*pages)[i]; };
}

ReadValues values_in(const std::shared_ptr<const OpenFile>& file, const NpyHeader& header) {
  return [=](std::size_t first, std::size_t count) {
    return decode_numbers(file->read(header.start + first * header.size, count * header.size),
                          header.kind, header.size, header.big_endian);
  };
}

}  // namespace

RegularData regular_data(Array array) {
  RegularData data = laid_out(array.shape, true);
  survey(array.values, 0, data);
  if (const auto file = is_distributed() ? OpenFile::holding(bytes_of(array.values)) : nullptr) {
    page(array.values.size(), values_in(file, {}), data);
  } else {
    hold(std::move(array.values), data);
  }
  return data;
}

RegularData regular_data(const std::shared_ptr<const OpenFile>& file, const NpyHeader& header) {
  RegularData data = laid_out(header.shape, header.first_is_fastest);
  const ReadValues read = values_in(file, header);
  const std::size_t size = (file->size() - header.start) / header.size;
  std::vector<double> all;
  if (!is_distributed()) {
    require_memory(sizeof(double) * static_cast<double>(size), "its values",
                   "Give a smaller array.");
    all = large_array(size);
  }
  for (std::size_t first = 0; first < size; first += pass_values) {
    const std::vector<double> values = read(first, pass_values);
    survey(values, first, data);
    if (!is_distributed()) std::copy(values.begin(), values.end(), &all[first]);
  }
  is_distributed() ? page(size, read, data) : hold(std::move(all), data);
  return data;
}

}  // namespace hjsolve
