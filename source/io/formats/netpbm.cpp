#include <fmt/core.h>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/formats/image.h"
#include "hjsolve/io/formats/words.h"

namespace hjsolve {

Image parse_netpbm(const std::string& bytes) {
  const std::string text = decode_unicode(bytes);
  Words words(text, true);
  const std::string_view mark = words.next();
  const bool is_binary = mark == "P5" || mark == "P6";
  if (!is_binary && mark != "P2" && mark != "P3") {
    throw InputError(
        "it is no PNG, TIFF, PGM or PPM image, whatever its name. Save it as one of those.");
  }
  const std::size_t width = words.count();
  const std::size_t height = words.count();
  Image image(width, height, mark == "P3" || mark == "P6" ? 3 : 1);
  const int white = words.whole_number();
  if (white < 1 || white > 65535)
    words.refuse(fmt::format("its value for white is {}. Save it with 8 or 16 bits.", white));
  const std::size_t count = width * height * image.channels;
  if (is_binary) {
    const std::size_t size = white < 256 ? 1 : 2;
    // One character ends the header, or two if it was written as text on Windows.
    const char* const header_end = words.bytes(1).data();
    const std::size_t left = text.size() - (header_end + 1 - text.data());
    if (*header_end == '\r' && left > count * size && header_end[1] == '\n') words.bytes(1);
    image.samples = decode_numbers(words.bytes(count * size), 'u', size, true);
  }
  while (image.samples.size() < count) image.samples.push_back(words.whole_number());
  if (!words.next().empty())
    throw InputError("it has more data than its width and height allow. Save one image alone.");
  for (double& sample : image.samples) {
    if (sample < 0 || sample > white) {
      throw InputError(
          fmt::format("it holds {}, and its value for white is {}. Save it again.", sample, white));
    }
    sample /= white;
  }
  return image;
}

}  // namespace hjsolve
