#include "hjsolve/formula/parser.h"

#include <gmock/gmock.h>

#include "hjsolve/base/error.h"
#include "hjsolve/formula/program.h"
#include "support/files.h"

namespace hjsolve::testing {
namespace {

using ::testing::HasSubstr;

const formula::Symbols symbols{{{"x", 0}, {"t", 1}, {"p", 2}}, {}};

std::string refusal(const std::string& text) {
  formula::Graph graph;
  return message_of<InputError>([&] { formula::parse(graph, text, symbols); });
}

TEST(Parser, RefusesWhatFunctionParserMisreads) {
  EXPECT_THAT(refusal("0,5*x"), HasSubstr("0.5"));
  EXPECT_THAT(refusal("x=3"), HasSubstr("=="));
  EXPECT_THAT(refusal("0.5<x<0.7"), HasSubstr("&&"));
}

TEST(Parser, NamesTheColumnOfAMistake) {
  EXPECT_THAT(refusal("1 + q"), HasSubstr("column 5"));
  EXPECT_THAT(refusal("sqr(x)"), HasSubstr("'sqrt'"));
  for (const char* text :
       {"", "sin(x", "x)", "2 x", "x***2", "sin(x, 1)", "1e999", "x ? 1", "x+"}) {
    EXPECT_THAT(refusal(text), HasSubstr("column")) << text;
  }
}

TEST(Parser, LimitsLengthAndNesting) {
  EXPECT_THAT(refusal(std::string(5000, '(') + "x" + std::string(5000, ')')), HasSubstr("nested"));
  EXPECT_THAT(refusal(std::string(formula::max_formula_length + 1, '1')), HasSubstr("shorten"));
}

TEST(Program, DoesNotRepeatWorkOnPositionOrTimeAlone) {
  formula::Graph graph;
  const formula::Expr e =
      formula::parse(graph, "exp(sin(3*x) + x^2) * p + cos(t)^2 * log(2)", symbols);
  const formula::Program program({e}, {{0.1, 0.2}}, formula::variables(1));
  EXPECT_EQ(program.operations(), 2);
}

}  // namespace
}  // namespace hjsolve::testing
