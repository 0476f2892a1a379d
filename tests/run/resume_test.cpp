// Checkpoints, and what a run leaves behind however it ends.
#include <gmock/gmock.h>

#include <csignal>

#include "hjsolve/base/checksum.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/checkpoint_file.h"
#include "hjsolve/io/read_mesh.h"
#include "hjsolve/run/all_keys.h"
#include "hjsolve/run/checkpoints.h"
#include "hjsolve/run/derived_output.h"
#include "support/runs.h"

namespace hjsolve::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::HasSubstr;

// A process's worth of a run, without its frames.
struct Life {
  explicit Life(const Settings& settings)
      : parameters(all_keys(), std::nullopt, settings + Settings{"Output/Frames=2"}),
        session(std::make_unique<Session>(Case(parameters))),
        derived(read_derived_settings(parameters, *session), *session),
        checkpoints({}, *session, [this](const Archive& archive) {
          session->persist(archive);
          derived.persist(archive);
        }) {}

  // Returns whether it came to the end within this many steps.
  [[nodiscard]] bool advance(std::size_t steps) const {
    struct Paused {};
    const auto count_step = [&] {
      if (--steps == 0) throw Paused();
    };
    try {
      session->run({count_step, [] {}});
    } catch (const Paused&) {
      return false;
    }
    return true;
  }

  Json outcome() {
    derived.finish();
    const Report report = session->report();
    Json json{{"u", session->u().values()},
              {"figures", report.figures},
              {"warnings", report.warnings},
              {"steps", session->solver().steps()},
              {"stages", session->solver().stages()}};
    derived.add_to(json, {});
    for (const auto& [name, field] : derived.fields()) json[name] = field.values();
    return json;
  }

  Parameters parameters;
  std::unique_ptr<Session> session;
  DerivedOutput derived;
  Checkpoints checkpoints;
};

TEST(Resume, ChangesNoBitOfAnyScheme) {
  std::map<std::string, Settings> problems = problems_in_space();
  problems.merge(problems_on_a_line());
  for (const auto& [name, settings] : problems) {
    Life once(settings);
    if (!once.session->solver().can_pause()) continue;
    ASSERT_TRUE(once.advance(SIZE_MAX));
    const std::size_t steps = once.session->solver().steps();
    ASSERT_GT(steps, 1) << name;

    OutputDirectory directory(scratch());
    auto life = std::make_unique<Life>(settings);
    for (std::size_t round = 0; !life->advance(round < 4 ? 1 : 1 + steps / 5); ++round) {
      life->checkpoints.save(directory);
      life = std::make_unique<Life>(settings);
      life->checkpoints.resume(directory, [] { return false; });
    }
    EXPECT_EQ(Json::diff(once.outcome(), life->outcome()).dump().substr(0, 300), "[]") << name;
  }
}

TEST(Resume, StartsNewtonsMethodOverAndKeepsItsResult) {
  for (const char* const name : {"discounted-grid", "discounted-mesh"}) {
    const Settings settings = problems_in_space().at(name);
    Life once(settings);
    ASSERT_TRUE(once.advance(SIZE_MAX));
    OutputDirectory directory(scratch());
    auto life = std::make_unique<Life>(settings);
    for (const std::size_t steps : {std::size_t{1}, SIZE_MAX}) {
      EXPECT_EQ(life->advance(steps), steps > 1);
      life->checkpoints.save(directory);
      life = std::make_unique<Life>(settings);
      life->checkpoints.resume(directory, [] { return false; });
    }
    EXPECT_EQ(Json::diff(once.outcome(), life->outcome()).dump().substr(0, 300), "[]") << name;
  }
}

TEST(Resume, WithALaterEndTimeGivesTheLongerRunsFiles) {
  for (const Settings& problem :
       {problems_in_space().at("p1-tube"),
        problems_in_space().at("sides") + Settings{"Boundary/Dirichlet=xmin: y"},
        problems_in_space().at("four-axes"), problems_on_a_line().at("sources")}) {
    const Settings longer = problem + Settings{"Time/End time=0.3", "Output/Frames=15"};
    const fs::path once = scratch();
    const fs::path twice = scratch();
    run_here(longer, once);
    run_here(problem + Settings{"Time/End time=0.1", "Output/Frames=5"}, twice);
    run_here(longer, twice, true);
    EXPECT_TRUE(results_in(once) == results_in(twice)) << problem.back();
    EXPECT_EQ(summary_in(once), summary_in(twice));
  }
}

TEST(Resume, KeepsInfiniteValuesInfiniteInALongerRun) {
  const Settings problem = problems_in_space().at("infinite") +
                           Settings{"Problem/Running cost=10", "Output/Probes=0.1, 0; 1, 0.9"};
  const fs::path folder = scratch();
  run_here(problem + Settings{"Time/End time=0.01"}, folder);
  run_here(problem + Settings{"Time/End time=0.3"}, folder, true);
  EXPECT_NEAR(summary_in(folder)["probes"][0], 3, 0.3);
  EXPECT_TRUE(summary_in(folder)["probes"][1].is_null());
}

// u = x + 2y - t/2, which the scheme moves exactly.
const Settings moving_plane =
    cube(2, "0", "1", 6) + with_solution("px/2", "x + 2*y - t/2", "1") +
    Settings{"Output/Frames=2", "Output/Checkpoint interval=0", "Time/Step=0.25"};

TEST(Resume, RefusesAnotherProblemAndTouchesNothing) {
  const fs::path folder = scratch();
  const auto refusal = [&](const Settings& settings) {
    return message_of<InputError>([&] { run_here(moving_plane + settings, folder, true); });
  };
  EXPECT_THAT(refusal({}), HasSubstr("has no checkpoint"));
  run_here(moving_plane, folder);
  const auto before = results_in(folder);
  for (const std::string setting :
       {"Problem/Hamiltonian=px/3", "Domain/Cells=6, 7", "Scheme/Name=p1", "Time/Step=auto",
        "Boundary/Wall=xmin", "Time/End time=0.9", "Output/Fields=arrival time",
        "Output/Slices=x=0"}) {
    EXPECT_THAT(refusal({setting}), AllOf(HasSubstr(setting.substr(0, setting.find('='))),
                                          HasSubstr("without --resume")));
  }
  EXPECT_TRUE(results_in(folder) == before);
  EXPECT_EQ(refusal({"Problem/Hamiltonian=px / 2", "Output/Probes=0, 0"}), "(nothing was thrown)");
}

TEST(Resume, KeepsTheResultsOfACompleteRunUntilItGoesOn) {
  const fs::path folder = scratch();
  run_here(moving_plane + Settings{"Output/Arrays=last"}, folder);
  run_here(moving_plane, folder, true);
  EXPECT_TRUE(exists(folder / "solution.npy"));
  run_here(moving_plane + Settings{"Time/End time=2"}, folder, true);
  EXPECT_FALSE(exists(folder / "solution.npy"));
}

TEST(Resume, KnowsFilesByTheirContents) {
  const fs::path folder = scratch();
  const std::string mesh = read_bytes(project("tests/data/plate.msh"));
  const auto with_mesh = [](const std::string& bytes) {
    return equation("px", "x", "0.1") +
           Settings{"Domain/Mesh file=" + save("m.msh", bytes).string()};
  };
  run_here(with_mesh(mesh), folder);
  run_here(with_mesh(mesh), folder, true);
  std::string moved = mesh;
  moved.replace(moved.find("\n2 1 0\n"), 7, "\n2 1.01 0\n");
  EXPECT_THAT(message_of<InputError>([&] { run_here(with_mesh(moved), folder, true); }),
              HasSubstr("Domain/Mesh file"));
}

TEST(Resume, FallsBackFromADamagedCheckpoint) {
  const fs::path folder = scratch();
  run_here(moving_plane, folder);
  const auto expected = results_in(folder);
  const std::string whole = read_bytes(folder / "checkpoint.hjc");
  std::vector<std::string> damaged{"", whole.substr(0, whole.size() / 2), whole + '\0'};
  for (const std::size_t at : {std::size_t{3}, std::size_t{20}, std::size_t{26}, std::size_t{99},
                               whole.size() - 30, whole.size() - 1})
    damaged.emplace_back(whole)[at] ^= 4;
  for (const std::string& bytes : damaged) {
    save("checkpoint.hjc", bytes, folder);
    run_here(moving_plane, folder, true);
    EXPECT_THAT(summary_in(folder)["warnings"].dump(), HasSubstr("checkpoint.hjc is damaged"));
    EXPECT_TRUE(results_in(folder) == expected);
  }
  for (const char* name : {"checkpoint.hjc", "checkpoint-previous.hjc"}) save(name, "no", folder);
  EXPECT_THAT(message_of<InputError>([&] { run_here(moving_plane, folder, true); }),
              HasSubstr("checkpoint-previous.hjc is damaged"));
  EXPECT_TRUE(results_in(folder) == expected);
}

TEST(Resume, RefusesTheFormatOfALaterRelease) {
  const fs::path folder = scratch();
  run_here(moving_plane, folder);
  std::string bytes = read_bytes(folder / "checkpoint.hjc");
  bytes.resize(bytes.size() - 4);
  bytes[20] = checkpoint_version + 1;
  const std::uint32_t sum = checksum(bytes);
  save("checkpoint.hjc", bytes.append(bytes_of(&sum, 1)), folder);
  EXPECT_THAT(message_of<InputError>([&] { run_here(moving_plane, folder, true); }),
              HasSubstr("format version 2"));
}

// These files were written by the first release, at t = 0.5, and are never to be written again.
TEST(Resume, OpensTheStoredFilesOfVersion1) {
  for (const std::string name : {"grid", "mesh"}) {
    const fs::path folder = scratch();
    const fs::path stored = project("tests/data/checkpoint-1");
    copy_file(stored / (name + ".hjc"), folder / "checkpoint.hjc");
    const Outcome outcome = program({stored / (name + ".prm"), "--output", folder, "--resume",
                                     "--set", "Time/End time=1", "--set", "Output/Frames=2"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("resumed     at t = 0.5"));
    const Json summary = summary_in(folder);
    EXPECT_EQ(summary["time"], 1.0);
    EXPECT_LT(summary["errors"]["linf"].get<double>(), 1e-10);
    // The level u = 0 passed the first probe before the checkpoint, and the second after it.
    EXPECT_NEAR(summary["arrival_times"][0], 0.25, 1e-10);
    EXPECT_NEAR(summary["arrival_times"][1], 0.75, 1e-10);
  }
}

TEST(Resume, KeepsTheSchemeOfAStoredSteadyBox) {
  const fs::path folder = scratch();
  const fs::path stored = project("tests/data/checkpoint-1");
  copy_file(stored / "steady-box.hjc", folder / "checkpoint.hjc");
  const Outcome outcome = program({stored / "steady-box.prm", "--output", folder, "--resume"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(summary_in(folder)["scheme"], "p1");
  EXPECT_LT(summary_in(folder)["errors"]["linf"].get<double>(), 1e-12);
}

TEST(Resume, KeepsTheShortStepsOfAStoredGame) {
  const fs::path folder = scratch();
  const fs::path stored = project("tests/data/checkpoint-1");
  copy_file(stored / "four-axes.hjc", folder / "checkpoint.hjc");
  for (const std::string frames : {"2", "3"}) {
    const Outcome outcome =
        program({stored / "four-axes.prm", "--output", folder, "--resume", "--set",
                 "Time/End time=" + frames + "/2", "--set", "Output/Frames=" + frames});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(summary_in(folder)["scheme"], "lax-friedrichs");
    EXPECT_EQ(summary_in(folder)["integrator"], "ssp-rk4");
    EXPECT_LT(summary_in(folder)["errors"]["linf"].get<double>(), 1e-10);
  }
}

TEST(Resume, GoesOnAfterEachSignal) {
  const fs::path once = scratch();
  run_here(moving_plane, once);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    const fs::path folder = scratch();
    const Settings settings = moving_plane + Settings{"Output/Checkpoint interval=none"};
    const Outcome outcome = execute(with_fault(5, signal, run_command(settings, folder)));
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(outcome.err, HasSubstr("add --resume"));
    EXPECT_EQ(summary_in(folder)["status"], "interrupted");
    EXPECT_EQ(summary_in(folder)["time"], 0.25);
    EXPECT_EQ(execute(run_command(settings, folder, true)).status, 0);
    EXPECT_TRUE(results_in(folder) == results_in(once));
  }
}

void expect_valid_series(const fs::path& folder) {
  if (!exists(folder / "solution.pvd")) return;
  const std::string text = read_bytes(folder / "solution.pvd");
  EXPECT_THAT(text, ::testing::EndsWith("</VTKFile>\n"));
  for (auto at = text.find("file=\""); at != std::string::npos; at = text.find("file=\"", at + 1)) {
    const std::string frame = text.substr(at + 6, text.find('"', at + 6) - at - 6);
    EXPECT_EQ(read_data_mesh(folder / frame, {"u"}).vertices.size(), 49);
  }
}

// At each write and each rename of a run in turn. Only the first few come before any checkpoint.
void expect_nothing_lost(int signal, int status) {
  const Settings settings = moving_plane + Settings{"Time/Step=1", "Output/Frames=1"};
  const fs::path once = scratch();
  run_here(settings, once);
  int moment = 1;
  for (;; ++moment) {
    SCOPED_TRACE(moment);
    const fs::path folder = scratch();
    const Outcome outcome = execute(with_fault(moment, signal, run_command(settings, folder)));
    if (outcome.status == 0) break;
    ASSERT_EQ(outcome.status, status) << outcome.err;
    if (signal == 0) {
      EXPECT_THAT(outcome.err, HasSubstr("No space left"));
    }
    expect_valid_series(folder);
    run_here(settings, folder, exists(folder / "used.prm"));
    EXPECT_TRUE(results_in(folder) == results_in(once));
    EXPECT_EQ(summary_in(folder), summary_in(once));
    EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}),
              std::distance(fs::directory_iterator(once), {}));
  }
  EXPECT_GT(moment, 25);
}

TEST(Resume, LosesNothingToSigkill) { expect_nothing_lost(SIGKILL, -1); }

TEST(Resume, LosesNothingToAFullDisk) { expect_nothing_lost(0, 3); }

TEST(OutputFolder, TakesOneRunAtATime) {
  const fs::path folder = scratch();
  run_here(moving_plane, folder);
  const auto before = results_in(folder);
  {
    const OutputDirectory taken(folder);
    const Outcome outcome = execute(run_command(moving_plane, folder));
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("another run"));
    EXPECT_TRUE(results_in(folder) == before);
  }
  EXPECT_EQ(execute(run_command(moving_plane, folder)).status, 0);
}

TEST(OutputFolder, KeepsAnEditedRecordThatIsTheInput) {
  const fs::path folder = scratch();
  run_here(moving_plane, folder);
  ASSERT_EQ(program({"used.prm", "--output", "."}, folder).status, 0);
  EXPECT_FALSE(exists(folder / "used.prm.kept"));
  const std::string edited = "# My notes\n" + read_bytes(folder / "used.prm");
  ASSERT_EQ(program({save("used.prm", edited, folder), "--output", "."}, folder).status, 0);
  EXPECT_EQ(read_bytes(folder / "used.prm.kept"), edited);
}

TEST(OutputFolder, KeepsOthersFilesAndNoneOfAnOldRun) {
  const fs::path folder = scratch();
  for (const char* name : {"summary.json", "solution-0001.vtu"}) save(name, "mine", folder);
  save("beside.txt", "mine", folder.parent_path());
  save(".hjsolve-files", "../beside.txt\nsummary.json", folder);
  run_here(moving_plane + Settings{"Output/Frames=5", "Output/Arrays=all", "Output/Slices=x=0"},
           folder);
  EXPECT_THAT(summary_in(folder)["warnings"].dump(),
              AllOf(HasSubstr("solution-0001.vtu.kept"), HasSubstr("summary.json.kept")));
  for (const char* name : {"summary.json.kept", "solution-0001.vtu.kept", "../beside.txt"})
    EXPECT_EQ(read_bytes(folder / name), "mine");
  run_here(moving_plane, folder);
  const fs::path fresh = scratch();
  run_here(moving_plane, fresh);
  EXPECT_TRUE(results_in(folder) == results_in(fresh));
}

}  // namespace
}  // namespace hjsolve::testing
