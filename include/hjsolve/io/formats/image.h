// Reads PNG, TIFF and Netpbm images as arrays.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hjsolve/io/read_npy.h"

namespace hjsolve {

/// The samples as the file has them, with no correction of gamma or colour.
struct Image {
  /// Throws InputError if the samples cannot fit in memory.
  Image(std::size_t columns, std::size_t rows, std::size_t samples_per_pixel);

  std::size_t width;
  std::size_t height;
  /// Grey or red, green and blue; and then alpha, if the number is even.
  std::size_t channels;
  /// Pixel by pixel, from the left of the top row. Unsigned integers are scaled to [0, 1].
  std::vector<double> samples;
  /// The value with which a map marks the pixels that have no data, as it is among the samples.
  std::optional<double> no_data;
};

/// The opening bytes tell the format. These throw InputError.
Image parse_image(const std::string& bytes);
Image parse_png(const std::string& bytes);
Image parse_tiff(const std::string& bytes);
Image parse_netpbm(const std::string& bytes);

/// One value for each pixel, with x as the first index and the top row last. `channel` is red,
/// green, blue or alpha; or empty for the brightness of the image on a white ground. What that took
/// is added to `notes`. Throws InputError.
Array image_values(const Image& image, const std::string& channel, std::vector<std::string>& notes);

}  // namespace hjsolve
