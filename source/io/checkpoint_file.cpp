#include "hjsolve/io/checkpoint_file.h"

#include <fmt/format.h>

#include <charconv>
#include <fstream>
#include <nlohmann/json.hpp>

#include "hjsolve/base/checksum.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/write_file.h"

namespace hjsolve {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
              "numbers are stored as they are in memory");

constexpr std::string_view signature = "hjsolve checkpoint\r\n";
// The signature, the version and the length of the header.
constexpr std::size_t preamble = signature.size() + sizeof(std::uint32_t) + sizeof(std::uint64_t);
constexpr int deepest_header = 8;

// JSON has no infinity, so the numbers are text.
std::string header_text(const CheckpointHeader& header) {
  nlohmann::json numbers = nlohmann::json::object();
  for (const auto& [name, values] : header.numbers)
    numbers[name] = fmt::format("{}", fmt::join(values, " "));
  const nlohmann::json json = {{"identity", header.identity},    {"files", header.output.files},
                               {"series", header.output.series}, {"numbers", numbers},
                               {"unknowns", header.unknowns},    {"fields", header.fields}};
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::vector<double> numbers_in(const std::string& text) {
  std::vector<double> values;
  for (const std::string& word : split(text, ' ')) {
    const char* const end = word.data() + word.size();
    const auto [stop, error] = std::from_chars(word.data(), end, values.emplace_back());
    if (error != std::errc() || stop != end) throw DamagedCheckpoint("its header has a bad number");
  }
  return values;
}

void check_names(const Listing& output) {
  bool plain = std::all_of(output.files.begin(), output.files.end(), is_plain_name);
  for (const auto& [name, frames] : output.series) {
    plain = plain && is_plain_name(name);
    for (const auto& frame : frames)
      plain = plain && (frame.second.empty() || is_plain_name(frame.second));
  }
  if (!plain) throw DamagedCheckpoint("it names a file that no run writes");
}

template <typename Value>
Value read_raw(std::istream& file) {
  Value value{};
  file.read(reinterpret_cast<char*>(&value), sizeof value);
  return value;
}

std::string read_part(std::istream& file, std::size_t size) {
  std::string bytes(size, '\0');
  if (!file.read(bytes.data(), static_cast<std::streamsize>(size)))
    throw DamagedCheckpoint("it cannot be read to its end");
  return bytes;
}

}  // namespace

void write_checkpoint(const std::filesystem::path& path, const CheckpointHeader& header,
                      const std::vector<const Field*>& fields, const Numbering& numbering,
                      const std::function<void()>& make_way) {
  const std::unique_ptr<FileWriter> file =
      is_first_rank() ? std::make_unique<FileWriter>(path) : nullptr;
  std::uint32_t sum = 0;
  const auto write = [&](std::string_view bytes) {
    sum = checksum(bytes, sum);
    if (file) file->write(bytes);
  };
  const std::string text = header_text(header);
  const std::uint64_t length = text.size();
  for (const std::string_view part :
       {signature, bytes_of(&checkpoint_version, 1), bytes_of(&length, 1), std::string_view(text)})
    write(part);
  for (const Field* field : fields) {
    Funnel funnel(numbering.total,
                  [&](const double* values, std::size_t count) { write(bytes_of(values, count)); });
    const double* values = field->data();
    for (const auto& [first, count] : numbering.runs)
      funnel.put(first, std::exchange(values, values + count), count);
    funnel.finish();
  }
  if (!file) return;
  file->write(bytes_of(&sum, 1));
  file->sync();
  make_way();
  file->commit();
  sync_folder(path.parent_path());
}

std::string verify_checkpoint(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t size = file_size(path, error);
  if (error) throw DamagedCheckpoint(error.message());
  std::ifstream file(path, std::ios::binary);
  if (size < preamble + sizeof(std::uint32_t) || read_part(file, signature.size()) != signature)
    throw DamagedCheckpoint("it does not begin like a checkpoint");

  const std::size_t body = size - sizeof(std::uint32_t);
  constexpr std::size_t at_once = std::size_t{1} << 20;
  std::uint32_t sum = 0;
  file.seekg(0);
  for (std::size_t done = 0; done < body; done += at_once)
    sum = checksum(read_part(file, std::min(at_once, body - done)), sum);
  if (read_raw<std::uint32_t>(file) != sum) throw DamagedCheckpoint("its checksum is wrong");

  file.seekg(signature.size());
  if (const auto version = read_raw<std::uint32_t>(file); version > checkpoint_version) {
    throw InputError(
        fmt::format("{} has format version {}, and this release reads up to {}. Resume with the "
                    "release that wrote it, or a later one.",
                    path.string(), version, checkpoint_version));
  }
  const auto length = read_raw<std::uint64_t>(file);
  if (length > body - preamble) throw DamagedCheckpoint("its header is longer than the file");
  std::string text = read_part(file, length);
  const CheckpointHeader header = parse_checkpoint_header(text);
  const double values =
      static_cast<double>(header.unknowns) * static_cast<double>(header.fields.size());
  if (values * sizeof(double) != static_cast<double>(body - preamble - length))
    throw DamagedCheckpoint("it does not hold the values that its header lists");
  return text;
}

CheckpointHeader parse_checkpoint_header(const std::string& text) {
  CheckpointHeader header;
  try {
    const auto json = nlohmann::json::parse(text, [](int depth, const auto&... /*event*/) {
      if (depth > deepest_header) throw DamagedCheckpoint("its header is nested too deeply");
      return true;
    });
    json.at("identity").get_to(header.identity);
    json.at("files").get_to(header.output.files);
    json.at("series").get_to(header.output.series);
    json.at("fields").get_to(header.fields);
    if (!json.at("unknowns").is_number_unsigned()) throw DamagedCheckpoint("it has no unknowns");
    json.at("unknowns").get_to(header.unknowns);
    for (const auto& [name, values] : json.at("numbers").get<std::map<std::string, std::string>>())
      header.numbers[name] = numbers_in(values);
  } catch (const nlohmann::json::exception&) {
    throw DamagedCheckpoint("its header cannot be read");
  }
  check_names(header.output);
  return header;
}

void read_checkpoint_field(const std::filesystem::path& path, std::size_t header_size,
                           std::size_t field, const Numbering& numbering, double* values) {
  std::ifstream file(path, std::ios::binary);
  for (const auto& [first, count] : numbering.runs) {
    file.seekg(static_cast<std::streamoff>(preamble + header_size +
                                           (field * numbering.total + first) * sizeof(double)));
    file.read(reinterpret_cast<char*>(values),
              static_cast<std::streamsize>(count * sizeof(double)));
    values += count;
  }
  if (!file)
    throw RunError(fmt::format("cannot read {}. All ranks must see the folder.", path.string()));
}

}  // namespace hjsolve
