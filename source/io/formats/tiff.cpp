#include <fmt/core.h>
#include <tiffio.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <memory>

#include "hjsolve/base/error.h"
#include "hjsolve/base/temporary_directory.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/write_file.h"
#include "hjsolve/io/formats/image.h"

namespace hjsolve {
namespace {

// Writers pad a small image to their usual tile, which has far fewer bytes than this.
constexpr double most_padding_bytes = 1 << 26;

class TiffReader {
 public:
  explicit TiffReader(const std::filesystem::path& path) {
    const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(
        TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keep_first, &error_);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), keep_first, &warning_);
    file_.reset(TIFFOpenExt(path.c_str(), "r", options.get()));
    require(file_ != nullptr);
  }

  Image read() {
    require_one_page();
    const auto colours = tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
    const auto bits = tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
    const auto orientation = tag<std::uint16_t>(TIFFTAG_ORIENTATION);
    const bool is_plain = (colours <= PHOTOMETRIC_RGB && bits >= 8);
    if (orientation > ORIENTATION_BOTLEFT || (is_plain && orientation != ORIENTATION_TOPLEFT)) {
      throw InputError(
          "the TIFF image is stored turned or mirrored. Save it with its top left pixel first.");
    }
    return is_plain ? read_samples(colours, bits) : read_as_colours();
  }

 private:
  static int keep_first(TIFF* /*file*/, void* kept, const char* /*module*/, const char* format,
                        va_list arguments) {
    std::array<char, 200> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    if (auto& message = *static_cast<std::string*>(kept); message.empty()) message = text.data();
    return 1;
  }

  void require(bool has_worked) const {
    if (has_worked) return;
    throw InputError(fmt::format("the TIFF image cannot be read: {}. Save it again, or as PNG.",
                                 error_.empty() ? "it is damaged" : error_));
  }

  template <typename Value>
  [[nodiscard]] Value tag(std::uint32_t name) const {
    Value value = 0;
    TIFFGetFieldDefaulted(file_.get(), name, &value);
    return value;
  }

  // GDAL's tag holds a number as text. The library hands over a tag that it does not know with its
  // length.
  [[nodiscard]] std::optional<double> no_data_value() const {
    const TIFFField* const field = TIFFFindField(file_.get(), TIFFTAG_GDAL_NODATA, TIFF_ASCII);
    if (field == nullptr) return std::nullopt;
    std::uint32_t length = 0;
    const char* text = nullptr;
    const bool is_counted = TIFFFieldPassCount(field) != 0;
    const int found = is_counted ? TIFFGetField(file_.get(), TIFFTAG_GDAL_NODATA, &length, &text)
                                 : TIFFGetField(file_.get(), TIFFTAG_GDAL_NODATA, &text);
    if (found == 0 || text == nullptr) return std::nullopt;
    return to_number(trim({text, is_counted ? strnlen(text, length) : std::strlen(text)}));
  }

  // Further pages may be previews or masks of the first.
  void require_one_page() {
    while (TIFFReadDirectory(file_.get()) != 0) {
      if ((tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0)
        throw InputError("the TIFF file is a stack of images. Save one of them, or all as .npy.");
    }
    require(TIFFSetDirectory(file_.get(), 0) != 0);
  }

  [[nodiscard]] Image blank(std::size_t channels) const {
    Image image(tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH), tag<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                channels);
    const auto samples = static_cast<double>(image.width * image.height * channels);
    require(static_cast<double>(block_bytes()) <= sizeof(double) * samples + most_padding_bytes);
    return image;
  }

  [[nodiscard]] bool is_tiled() const { return TIFFIsTiled(file_.get()) != 0; }
  [[nodiscard]] std::size_t block_bytes() const {
    return is_tiled() ? TIFFTileSize64(file_.get()) : TIFFStripSize64(file_.get());
  }

  // For palettes, other colour spaces and samples of under 8 bits. The library's colours are
  // multiplied by their alpha.
  Image read_as_colours() {
    Image image = blank(4);
    std::vector<std::uint32_t> pixels(image.width * image.height);
    require(TIFFReadRGBAImageOriented(file_.get(), image.width, image.height, pixels.data(),
                                      ORIENTATION_TOPLEFT, 1) != 0);
    for (const std::uint32_t pixel : pixels) {
      const double alpha = TIFFGetA(pixel);
      for (const double colour : {TIFFGetR(pixel), TIFFGetG(pixel), TIFFGetB(pixel)})
        image.samples.push_back(alpha > 0 ? colour / alpha : 0);
      image.samples.push_back(alpha / 255);
    }
    return image;
  }

  // Throws unless the samples are grey or red, green and blue, with or without alpha.
  void require_known_bands(int colours, std::size_t channels) const {
    std::uint16_t extras = 0;
    const std::uint16_t* kinds = nullptr;
    TIFFGetFieldDefaulted(file_.get(), TIFFTAG_EXTRASAMPLES, &extras, &kinds);
    const std::size_t alphas = extras == 1 && kinds[0] != EXTRASAMPLE_UNSPECIFIED ? 1 : 0;
    if (channels == (colours == PHOTOMETRIC_RGB ? 3 : 1) + alphas) return;
    throw InputError(fmt::format(
        "the TIFF image has {} bands that are not colours. Save one of them, or all as .npy.",
        channels));
  }

  Image read_samples(int colours, int bits) {
    const std::size_t channels = tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
    require_known_bands(colours, channels);
    const auto format = tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
    const char kind = format == SAMPLEFORMAT_IEEEFP ? 'f'
                      : format == SAMPLEFORMAT_INT  ? 'i'
                      : format == SAMPLEFORMAT_UINT ? 'u'
                                                    : '?';
    Image image = blank(channels);
    image.samples.resize(image.width * image.height * channels);
    const bool is_planar = tag<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    for (std::size_t plane = 0; plane < (is_planar ? channels : 1); ++plane)
      read_plane(image, plane, is_planar ? 1 : channels, kind, bits % 8 == 0 ? bits / 8 : 0);
    for (std::size_t i = 0; i < image.samples.size() && kind == 'u'; ++i) {
      image.samples[i] /= std::ldexp(1.0, bits) - 1;
      if (colours == PHOTOMETRIC_MINISWHITE && i % channels == 0)
        image.samples[i] = 1 - image.samples[i];
    }
    image.no_data = no_data_value();
    if (image.no_data && kind == 'u') *image.no_data /= std::ldexp(1.0, bits) - 1;
    if (image.no_data && kind == 'f' && bits == 32)
      image.no_data = static_cast<float>(*image.no_data);
    return image;
  }

  // A plane has `count` channels from `first` on, in blocks that are tiles or strips.
  void read_plane(Image& image, std::size_t first, std::size_t count, char kind, std::size_t size) {
    TIFF* const file = file_.get();
    const std::size_t columns = is_tiled() ? tag<std::uint32_t>(TIFFTAG_TILEWIDTH) : image.width;
    const std::size_t rows =
        tag<std::uint32_t>(is_tiled() ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP);
    require(columns > 0 && rows > 0);
    std::string block(block_bytes(), '\0');
    for (std::size_t top = 0; top < image.height; top += rows) {
      for (std::size_t left = 0; left < image.width; left += columns) {
        const tmsize_t filled =
            is_tiled()
                ? TIFFReadTile(file, block.data(), left, top, 0, first)
                : TIFFReadEncodedStrip(file, TIFFComputeStrip(file, top, first), block.data(), -1);
        require(filled >= 0);
        const std::vector<double> values =
            decode_numbers(std::string_view(block).substr(0, filled), kind, size, is_big_endian);
        const std::size_t used_rows = std::min(rows, image.height - top);
        require(values.size() >= used_rows * columns * count);
        for (std::size_t i = 0; i < used_rows * columns * count; ++i) {
          const std::size_t x = left + i / count % columns;
          const std::size_t y = top + i / count / columns;
          if (x < image.width)
            image.samples[(y * image.width + x) * image.channels + first + i % count] = values[i];
        }
      }
    }
  }

  std::string error_;
  std::string warning_;
  std::unique_ptr<TIFF, void (*)(TIFF*)> file_{nullptr, TIFFClose};
};

}  // namespace

Image parse_tiff(const std::string& bytes) {
  const TemporaryDirectory directory;
  write_file(directory.path() / "image.tif", {bytes});
  return TiffReader(directory.path() / "image.tif").read();
}

}  // namespace hjsolve
