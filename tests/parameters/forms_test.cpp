// The JSON and XML forms of a parameter file.
#include <deal.II/base/parameter_handler.h>
#include <gmock/gmock.h>

#include <sstream>

#include "hjsolve/parameters/prm_writer.h"
#include "hjsolve/run/all_keys.h"
#include "support/runs.h"

namespace hjsolve::testing {
namespace {

using dealii::ParameterHandler;
using ::testing::AllOf;
using ::testing::HasSubstr;

// u = x + 2y - t/2, with characters that each form has to escape.
const Settings plane_in_forms = cube(2, "0", "1", 6) +
                                with_solution("px/2", "x < 9 && y > -9 ? x + 2*y - t/2 : 0", "1") +
                                Settings{"Output/Probes=0.5, 0.25", "Output/Directory=\"a #1/é\""};

std::string printed_by_deal_ii(const Parameters& parameters, ParameterHandler::OutputStyle style) {
  ParameterHandler handler;
  for (const Key& key : parameters.keys()) {
    handler.enter_subsection(key.section);
    handler.declare_entry(key.name, key.default_value, dealii::Patterns::Anything(), key.help);
    handler.set(key.name, parameters.get(key));
    if (key.name == "End time") {
      handler.add_action(key.name, [](const std::string& /*value*/) {});
      if ((style & ParameterHandler::Short) == 0) handler.declare_alias(key.name, "Final time");
    }
    handler.leave_subsection();
  }
  std::ostringstream text;
  handler.print_parameters(text, style);
  return text.str();
}

std::string value_in_form(const std::string& text, const std::string& section,
                          const std::string& name) {
  return Parameters(all_keys(), save("in", text)).get({section, name, "(default)", ""});
}

std::string form_refusal(const std::string& text) {
  return message_of<InputError>([&] { Parameters(all_keys(), save("in", text)); });
}

TEST(ParameterForms, AreWrittenAsDealIIWritesThem) {
  const auto printed = [](const Parameters& parameters, ParameterHandler::OutputStyle style) {
    ParameterHandler handler;
    for (const Key& key : parameters.keys()) {
      handler.enter_subsection(key.section);
      handler.declare_entry(key.name, parameters.get(key), dealii::Patterns::Anything(), key.help);
      handler.leave_subsection();
    }
    std::ostringstream text;
    handler.print_parameters(text, style | ParameterHandler::KeepDeclarationOrder);
    return text.str();
  };
  EXPECT_EQ(parameter_template(all_keys()),
            printed(Parameters(all_keys(), std::nullopt), ParameterHandler::PRM));
  const Parameters set(all_keys(), std::nullopt, with_solution("px/2", "x - t/2", "1"));
  EXPECT_EQ(parameter_text(set), printed(set, ParameterHandler::ShortPRM));
}

// Each style lists every key, and so also those that this scheme refuses unless at their default.
TEST(ParameterForms, GiveTheResultInEveryStyleThatDealIIWrites) {
  const Parameters original(all_keys(), std::nullopt, plane_in_forms);
  for (const auto style : {ParameterHandler::JSON, ParameterHandler::ShortJSON,
                           ParameterHandler::XML, ParameterHandler::ShortXML}) {
    const auto file = save("in", printed_by_deal_ii(original, style));
    const Parameters read(all_keys(), file);
    for (const Key& key : all_keys()) EXPECT_EQ(read.get(key), original.get(key)) << key.path();
    const Outcome outcome = program({"run", file}, file.parent_path());
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_NEAR(summary_in(file.parent_path() / "a #1/é")["probes"][0], 0.5, 1e-12);
  }
}

TEST(ParameterForms, AreReadAsPeopleWriteThem) {
  for (const std::string text :
       {R"({"Time": {"End time": 0.25}})", R"({"time": {"END_20TIME": {"value": 2.5e-1}}})",
        "\xEF\xBB\xBF\r\n{\"Output\": \"\", \"Time\": {\"End time\": \" 0.25\\n\"}}",
        "// a note\n{\"Time\": {\"Step\": null}, /* more */ \"Time\": {\"End time\": 0.25}}",
        "{\u00A0“Time”: {“End time”: “0.25”}}",
        R"({"Time": {"End time": {"documentation": "the “last” one", "value": "0.25"}}})",
        "<ParameterHandler xmlns='a'>\n<!-- a note --><Output/>\n<Time>\n<End_20time>\n 0.25\n"
        "</End_20time></Time></ParameterHandler>",
        "<ParameterHandler><Time><End_20time><value><![CDATA[0.25]]></value></End_20time></Time>"
        "</ParameterHandler>"}) {
    EXPECT_EQ(value_in_form(text, "Time", "End time"), "0.25") << text;
    const std::string wide = execute({"iconv", "-f", "UTF-8", "-t", "UTF-16", save("a", text)}).out;
    EXPECT_EQ(value_in_form(wide, "Time", "End time"), "0.25") << text;
  }
  for (const auto& [json, text] : std::vector<std::pair<std::string, std::string>>{
           {"-3", "-3"},
           {"1.0", "1"},
           {"0.30000000000000004", "0.30000000000000004"},
           {"true", "true"},
           {"null", "(default)"},
           {"[]", "(default)"},
           {"[1, 0.5]", "1, 0.5"},
           {R"(["1 ", "2*pi"])", "1, 2*pi"},
           {"[[1, 2], [3, 4]]", "1, 2; 3, 4"},
           {R"("1;\n\u22122")", "1; -2"}}) {
    EXPECT_EQ(value_in_form(R"({"Output": {"Probes": )" + json + "}}", "Output", "Probes"), text);
  }
}

TEST(ParameterForms, CanBeIncludedAndAreKnownByTheirContents) {
  const auto folder = scratch();
  save("time.prm", R"({"Time": {"End time": 2, "Step": 1}})", folder);
  const Parameters read(
      all_keys(),
      save("in.json", "# {\ninclude time.prm\nsubsection Time\nset Step = 0.5\nend\n", folder));
  EXPECT_EQ(read.get({"Time", "End time", "", ""}), "2");
  EXPECT_EQ(read.get({"Time", "Step", "", ""}), "0.5");
}

TEST(ParameterForms, NameTheLineAndTheRemedy) {
  const auto xml = [](const std::string& inner) {
    return "<ParameterHandler>\n" + inner + "</ParameterHandler>";
  };
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"{\"Time\": {\"Step\": 1,\n\"Step\": 2}}", "set twice, here and on line 1"},
           {"{\"Time\": {\"End time\": 1},\n\"Time\": {\"end_20time\": 2}}", "set twice"},
           {"{\"Time\": {\n\"Stepp\": 1}}", "'Step' in subsection Time"},
           {"{\"Problem\": {\n\"End time\": 1}}", "'End time' in subsection Time"},
           {"{\n\"End time\": 1}", "outside any subsection"},
           {"{\n\"Tim\": {\"Step\": 1}}", "Did you mean 'Time'"},
           {"{\n\"Time\": 1}", "the value of no key"},
           {"{\"Problem\": {\n\"Time\": {\"Step\": 1}}}", "Move it out"},
           {"{\"Time\": {\n\"Step\": {\"value\": 1, \"value\": 2}}}", "Time/Step: it has two"},
           {"{\"Time\": {\n\"Step\": {\"value\": 1, \"unit\": \"ms\"}}}", "'unit'"},
           {"{\"Time\": {\n\"Step\": {\"default_value\": 1}}}", "'value'"},
           {"{\"Output\": {\n\"Slices\": [\"x=0\", \"y=0\"]}}", "Give one text"},
           {"{\"Output\": {\n\"Probes\": [[0], 1]}}", "Give one text"},
           {"{\"Time\": {\n\"Step\": 1,}}", "not valid JSON"},
           {"{\"Time\": {\n\"Step\": 1e999}}", "not valid JSON"},
           {"{\"Time\": {}}\n{\"Time\": {}}", "not valid JSON"},
           {"{\"Domain\": {\n\"Mesh file\": \"meshes\\a.msh\"}}", "meshes/a.msh"},
           {"{\"Output\": {\n\"Directory\": \"out\\run\"}}", "write /"},
           {"{\"Output\": {\n\"Directory\": \"C:\\temp\"}}", "write /"},
           {xml("<Time><Step>1</Step><Step>2</Step></Time>"), "set twice"},
           {"<ParameterHandler><Time><!-- <Stepp> -->\n<Stepp/></Time></ParameterHandler>",
            "'Step'"},
           {xml("<Problem><End_20time>1</End_20time></Problem>"), "'End time' in subsection Time"},
           {xml("<Time><Step value='1'/></Time>"), "attribute 'value'"},
           {xml("<Time>Step = 1</Time>"), "the value of no key"},
           {xml("<Time><Step>1&#0;</Step></Time>"), "zero byte"},
           {xml("<Time><End time>1</End time></Time>"), "_20"},
           {xml("<Problem><Obstacle>x < 1</Obstacle></Problem>"), "&lt;"}}) {
    EXPECT_THAT(form_refusal(text), AllOf(HasSubstr("in:2: "), HasSubstr(cause))) << text;
  }
  EXPECT_THAT(form_refusal("// a note\nsubsection Time\nend\n"), HasSubstr("set Key = value"));
  EXPECT_THAT(form_refusal("<VTKFile/>"), HasSubstr("<ParameterHandler>"));
}

TEST(ParameterForms, HaveLimitsOnSizeAndNesting) {
  const auto nested = [](const std::string& opening, const std::string& closing, int depth) {
    std::string text;
    for (int k = 0; k < 2 * depth; ++k) text += k < depth ? opening : closing;
    return text;
  };
  EXPECT_THAT(form_refusal(nested("{\"a\":", "}", 100000)), HasSubstr("more than 8 deep"));
  EXPECT_THAT(form_refusal("{\"a\":" + nested("[", "]", 100000)), HasSubstr("Give one text"));
  EXPECT_THAT(form_refusal(nested("<a>", "</a>", 2000)), HasSubstr("more than 8 deep"));
  EXPECT_THAT(form_refusal(nested("<a>", "", 4000)), HasSubstr("not valid XML"));
  EXPECT_THAT(form_refusal(nested("<a>", "", 300000)), HasSubstr("4000 tags"));
  EXPECT_THAT(form_refusal('{' + std::string(1000000, ' ') + '}'), HasSubstr("1 MB"));
}

}  // namespace
}  // namespace hjsolve::testing
