#include <fmt/core.h>
#include <png.h>

#include "hjsolve/base/error.h"
#include "hjsolve/io/formats/image.h"

namespace hjsolve {
namespace {

// libpng's simplified interface corrects gamma, which would change the data.
class PngReader {
 public:
  explicit PngReader(std::string_view bytes)
      : unread_(bytes),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail,
                                    [](png_structp, png_const_charp) {})),
        info_(png_create_info_struct(png_)) {
    png_set_read_fn(png_, this, [](png_structp png, png_bytep to, png_size_t count) {
      std::string_view& unread = static_cast<PngReader*>(png_get_io_ptr(png))->unread_;
      if (count > unread.size()) png_error(png, "the file ends early");
      unread.remove_prefix(unread.copy(reinterpret_cast<char*>(to), count));
    });
  }
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;

  Image read() {
    guarded([&] {
      png_read_info(png_, info_);
      // Palettes, transparent colours and samples of under 8 bits become plain channels.
      png_set_expand(png_);
      png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
    });
    Image image(png_get_image_width(png_, info_), png_get_image_height(png_, info_),
                png_get_channels(png_, info_));
    const std::size_t row_bytes = png_get_rowbytes(png_, info_);
    std::string raster(row_bytes * image.height, '\0');
    std::vector<png_bytep> rows(image.height);
    for (std::size_t row = 0; row < rows.size(); ++row)
      rows[row] = reinterpret_cast<png_bytep>(&raster[row * row_bytes]);
    guarded([&] { png_read_image(png_, rows.data()); });
    const int bits = png_get_bit_depth(png_, info_);
    image.samples = decode_numbers(raster, 'u', bits / 8, true);
    for (double& sample : image.samples) sample /= (1 << bits) - 1;
    return image;
  }

 private:
  static void fail(png_structp png, png_const_charp message) {
    static_cast<PngReader*>(png_get_error_ptr(png))->error_ = message;
    png_longjmp(png, 1);
  }

  // libpng leaves by longjmp on an error, so `call` must make no object with a destructor.
  template <typename Call>
  void guarded(const Call& call) {
    if (setjmp(png_jmpbuf(png_)) != 0)
      throw InputError(fmt::format("the PNG image is damaged: {}. Save it again.", error_));
    call();
  }

  std::string_view unread_;
  std::string error_;
  png_structp png_;
  png_infop info_;
};

}  // namespace

Image parse_png(const std::string& bytes) { return PngReader(bytes).read(); }

}  // namespace hjsolve
