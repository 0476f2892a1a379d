#include "hjsolve/io/formats/image.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "hjsolve/base/error.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/base/text.h"

namespace hjsolve {
namespace {

// A small file can claim any size, so there is a limit below that of the memory.
constexpr double most_pixels = 1 << 28;

std::optional<std::size_t> channel_named(const Image& image, const std::string& name) {
  if (name.empty()) return std::nullopt;
  std::vector<std::string> names{"grey"};
  if (image.channels >= 3) names = {"red", "green", "blue"};
  if (image.channels % 2 == 0) names.emplace_back("alpha");
  const auto found = std::find(names.begin(), names.end(), fold(name));
  if (found != names.end()) return found - names.begin();
  throw InputError(fmt::format("the image has no channel '{}'. Write nothing, or one of: {}.", name,
                               join(names)));
}

}  // namespace

Image::Image(std::size_t columns, std::size_t rows, std::size_t samples_per_pixel)
    : width(columns), height(rows), channels(samples_per_pixel) {
  const double pixels = static_cast<double>(width) * static_cast<double>(height);
  if (pixels == 0 || pixels > most_pixels) {
    throw InputError(fmt::format("the image has {} by {} pixels. Give one with 1 to {:.2g}.", width,
                                 height, most_pixels));
  }
  require_memory(2 * sizeof(double) * pixels * static_cast<double>(channels),
                 fmt::format("{} by {} pixels", width, height), "Give a smaller image.");
}

Image parse_image(const std::string& bytes) {
  if (starts_with(bytes, "\x89PNG")) return parse_png(bytes);
  if (starts_with(bytes, "II") || starts_with(bytes, "MM")) return parse_tiff(bytes);
  return parse_netpbm(bytes);
}

Array image_values(const Image& image, const std::string& channel,
                   std::vector<std::string>& notes) {
  const std::optional<std::size_t> chosen = channel_named(image, channel);
  bool has_colour = false;
  bool is_transparent = false;
  const auto brightness = [&](const double* pixel) {
    double grey = pixel[0];
    if (image.channels >= 3 && (pixel[1] != grey || pixel[2] != grey)) {
      has_colour = true;
      grey = 0.299 * pixel[0] + 0.587 * pixel[1] + 0.114 * pixel[2];
    }
    const double alpha = image.channels % 2 == 0 ? pixel[image.channels - 1] : 1;
    is_transparent = is_transparent || alpha != 1;
    return alpha * grey + (1 - alpha);
  };
  Array array{{image.width, image.height}, std::vector<double>(image.width * image.height)};
  for (std::size_t i = 0; i < array.values.size(); ++i) {
    const std::size_t row = image.height - 1 - i / image.width;
    const double* pixel = &image.samples[(row * image.width + i % image.width) * image.channels];
    array.values[i] = chosen ? pixel[*chosen] : brightness(pixel);
  }
  if (has_colour) {
    notes.emplace_back(
        "The image has colours, and its brightness is used: 0.299 red + 0.587 green + 0.114 blue.");
  }
  const auto gaps = std::count(array.values.begin(), array.values.end(), image.no_data);
  if (gaps > 0) {
    notes.push_back(
        fmt::format("{} of its pixels hold {:g}, which the file marks as no data. They count at "
                    "that value, unless a formula tests for it.",
                    gaps, image.no_data.value_or(0)));
  }
  if (is_transparent) notes.emplace_back("Where the image is transparent it counts as white.");
  return array;
}

}  // namespace hjsolve
