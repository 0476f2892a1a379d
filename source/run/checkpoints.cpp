#include "hjsolve/run/checkpoints.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/messages.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/write_file.h"
#include "hjsolve/io/checkpoint_file.h"

namespace hjsolve {
namespace {

const Key checkpoint_interval{
    "Output", "Checkpoint interval", "600",
    "Seconds of wall time between the checkpoints that --resume goes on from; 0 is every step. "
    "With none, only a signal makes the run write one."};

const std::string newest_checkpoint = "checkpoint.hjc";
const std::string previous_checkpoint = "checkpoint-previous.hjc";
// This name is part of the checkpoint format.
const std::string stored_plan = "adaptation/plan";

double read_interval(const Parameters& parameters, const Constants& constants) {
  if (parameters.is(checkpoint_interval, "none")) return infinity;
  const double seconds = parameters.number(checkpoint_interval, constants, {"none"});
  if (seconds < 0) parameters.refuse(checkpoint_interval, "it is negative. Give seconds, or none.");
  return seconds;
}

bool has_file(const std::filesystem::path& directory, const std::string& name) {
  std::error_code ignored;
  return exists(directory / name, ignored);
}

void rename_in(const std::filesystem::path& directory, const std::string& from,
               const std::string& to) {
  if (std::rename((directory / from).c_str(), (directory / to).c_str()) != 0 && errno != ENOENT)
    fail_to_write(directory / to);
}

// The name and the header of the newest checkpoint that is whole.
std::pair<std::string, std::string> find_whole(const std::filesystem::path& directory,
                                               Warnings& warnings) {
  std::vector<std::string> faults;
  for (const std::string& name : {newest_checkpoint, previous_checkpoint}) {
    if (!has_file(directory, name)) continue;
    try {
      std::string header = verify_checkpoint(directory / name);
      if (!faults.empty())
        warnings.add("damaged-checkpoint",
                     faults.front() + ". The run went on from the one before it.");
      return {name, std::move(header)};
    } catch (const DamagedCheckpoint& error) {
      faults.push_back(fmt::format("{} is damaged: {}", (directory / name).string(), error.what()));
    }
  }
  throw InputError(fmt::format(
      "--resume: {}. Restore a copy, or run without --resume to start over.", join(faults, "; ")));
}

}  // namespace

Keys checkpoint_keys() { return {checkpoint_interval}; }

void require_checkpoint(const std::filesystem::path& directory) {
  if (has_file(directory, newest_checkpoint) || has_file(directory, previous_checkpoint)) return;
  throw InputError(
      fmt::format("--resume: the folder '{}' has no checkpoint. Name the earlier run's folder "
                  "with --output, or run without --resume to start over.",
                  directory.string()));
}

void read_resumed_choices(const std::filesystem::path& directory, CaseData& data) {
  CheckpointHeader header;
  try {
    Warnings repeated;
    if (is_first_rank()) header = parse_checkpoint_header(find_whole(directory, repeated).second);
  } catch (const InputError&) {
    // Resuming meets the same fault, and names it.
  }
  data.resumed_scheme = from_rank(0, Identity::scheme_in(header.identity));
  data.resumed_integrator = from_rank(0, Identity::integrator_in(header.identity));
  data.resumed_plan = gather_on_all(header.numbers[stored_plan]);
}

std::string scheme_of_checkpoint(const std::filesystem::path& directory) {
  CaseData data;
  read_resumed_choices(directory, data);
  return data.resumed_scheme;
}

CheckpointSettings read_checkpoint_settings(const Parameters& parameters,
                                            const Constants& constants, int frames) {
  const double interval = read_interval(parameters, constants);
  return {interval, interval < infinity && (frames > 0 || parameters.any_set(checkpoint_keys()))};
}

Checkpoints::Checkpoints(const CheckpointSettings& settings, const Session& session,
                         Persist persist)
    : session_(session),
      persist_(std::move(persist)),
      identity_(session),
      interval_(settings.interval),
      always_has_one_(settings.always_has_one) {}

void Checkpoints::start(OutputDirectory& directory) {
  directory.return_to({});
  if (always_has_one_) write(directory, false);
}

void Checkpoints::resume(OutputDirectory& directory, const std::function<bool()>& check) {
  auto found = is_first_rank() ? find_whole(directory.path(), warnings)
                               : std::pair<std::string, std::string>();
  const std::string name = from_rank(0, found.first);
  const std::string text = from_rank(0, std::move(found.second));
  const std::filesystem::path path = directory.path() / name;
  CheckpointHeader header = parse_checkpoint_header(text);
  identity_.require_same(header.identity, path.string());

  const auto load = [&](const std::string& wanted, Field& field) {
    // An adaptive run has come to the checkpoint's mesh only now.
    const Numbering& numbering = session_.space().numbering();
    const std::size_t index =
        std::find(header.fields.begin(), header.fields.end(), wanted) - header.fields.begin();
    if (index == header.fields.size() || header.unknowns != numbering.total) {
      throw InputError(fmt::format("{} lacks the values '{}' of this run. Run without --resume.",
                                   path.string(), wanted));
    }
    if (field.size() != session_.u().size() || field.owned() != session_.u().owned())
      field = session_.u();
    read_checkpoint_field(path, text.size(), index, numbering, field.data());
    session_.space().refresh(field);
  };
  if (!header.fields.empty()) persist_(Archive(true, header.numbers, load));
  const bool is_complete = check();
  if (is_complete && name == newest_checkpoint)
    header.output.files.merge(directory.listing().files);

  meet_ranks();
  if (is_first_rank() && name != newest_checkpoint) {
    rename_in(directory.path(), name, newest_checkpoint);
    sync_folder(directory.path());
  }
  header.output.files.insert({newest_checkpoint, previous_checkpoint});
  directory.return_to(header.output);
  // A new last checkpoint of a complete run would list its results, which a longer run must remove.
  always_has_one_ = !is_complete;
  since_last_ = {};
}

void Checkpoints::save(OutputDirectory& directory) {
  write(directory, session_.solver().can_pause());
  always_has_one_ = true;
}

void Checkpoints::finish(OutputDirectory& directory) {
  if (always_has_one_ && session_.solver().can_pause()) write(directory, true);
}

// A checkpoint without a state stands for the start, which the parameters give.
void Checkpoints::write(OutputDirectory& directory, bool with_state) {
  const Numbering& numbering = session_.space().numbering();
  const std::filesystem::path path = directory.claim(newest_checkpoint);
  directory.claim(previous_checkpoint);
  CheckpointHeader header{identity_.values(), {}, {}, numbering.total, {}};
  if (const auto& plan = session_.settings().adaptation().plan)
    header.numbers[stored_plan] = plan->numbers();
  std::vector<const Field*> fields;
  if (with_state) {
    header.output = directory.listing();
    persist_(Archive(false, header.numbers, [&](const std::string& name, Field& field) {
      header.fields.push_back(name);
      fields.push_back(&field);
    }));
  }
  write_checkpoint(path, header, fields, numbering,
                   [&] { rename_in(directory.path(), newest_checkpoint, previous_checkpoint); });
  since_last_ = {};
}

}  // namespace hjsolve
