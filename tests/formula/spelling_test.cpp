// Formulas and points as people write them for other programs.
#include <gmock/gmock.h>

#include "hjsolve/base/error.h"
#include "hjsolve/formula/parser.h"
#include "hjsolve/formula/points.h"
#include "hjsolve/problem/formula.h"
#include "support/files.h"

namespace hjsolve::testing {
namespace {

using ::testing::HasSubstr;

std::string hint_in(const std::string& text, const Scope& scope = {2, {}, true}) {
  return message_of<InputError>([&] { static_cast<void>(Formula(text, scope)); });
}

TEST(Spelling, OtherSpellingsBuildTheSameExpression) {
  const formula::Symbols names{{{"x", 0}, {"y", 1}, {"z", 2}}, {}};
  for (const auto& [other, ours] : std::vector<std::pair<std::string, std::string>>{
           {"-x**2", "-(x^2)"},
           {"x**y**z", "x^(y^z)"},
           {"2*x ** -y^z*3", "2*(x^(-(y^z)))*3"},
           {"PI*x", "pi*x"},
           {"hypot(x, y - 1)", "sqrt(x^2 + (y - 1)^2)"},
           {"norm (x, y, z)", "sqrt(x^2 + y^2 + z^2)"},
           {"norm(x)", "sqrt(x^2)"}}) {
    formula::Graph graph;
    EXPECT_EQ(formula::parse(graph, other, names).id, formula::parse(graph, ours, names).id)
        << other;
  }
  EXPECT_EQ(constant_value("-2**3**2 + hypot(3, -4)", {}), -507);
}

TEST(Spelling, AUsersNameHidesOurs) {
  EXPECT_EQ(constant_value("PI*norm + hypot", parse_constants("PI=3, norm=2, hypot=norm")), 8);
  EXPECT_EQ(parse_constants("pi=3.14159, k=2*pi").at("k"), 6.28318);
  EXPECT_EQ(constant_value("Pi + _pi + _e", parse_constants("Pi=3, _pi=4, _e=2")), 9);
  EXPECT_THROW(parse_constants("inf=1"), InputError);
  formula::Graph graph;
  const formula::Symbols own{
      {{"norm", 0}}, {}, {{"hypot", [](formula::Graph& g) { return g.variable(1); }}}};
  EXPECT_EQ(formula::parse(graph, "norm - hypot", own).id,
            (graph.variable(0) - graph.variable(1)).id);
  for (const char* name : {"PI", "norm", "hypot"}) EXPECT_TRUE(is_free_name(name));
  EXPECT_THAT(hint_in("norm(px)", {2, {{"norm", 2}}, true}), HasSubstr("hides the function"));
}

TEST(Spelling, OfDerivativesAndBarsDrawsAHint) {
  for (const char* text : {"|p|", "||p||", "2*|px|", "0.5|px|", "2|p|", "abs(p)", "norm(p)",
                           "grad(u)", "abs(grad u)", "norm(Du)", "|∇u|", "abs(∇u)", "nabla_u^2"})
    EXPECT_THAT(hint_in(text), HasSubstr("norm(px, py)")) << text;
  for (const char* text : {"u_y", "uy^2", "1 + du/dy", "du / dy", "dudy", "p_y", "dy(u)",
                           "diff(u, y)", "∂u/∂y", "phi_y", "Py"})
    EXPECT_THAT(hint_in(text), HasSubstr("is written py.")) << text;
  EXPECT_THAT(hint_in("u_x2"), HasSubstr("is written p2."));
  EXPECT_THAT(hint_in("u_z"), HasSubstr("pz, but the domain has no such axis"));
  EXPECT_THAT(hint_in("u_x", {2, {}, false}), HasSubstr("only a Hamiltonian"));
  EXPECT_THAT(hint_in("pz"), HasSubstr("'pz'. The domain has no such axis"));
  EXPECT_THAT(hint_in("|p|", {3, {}, true}), HasSubstr("norm(px, py) or, in three"));
  EXPECT_THAT(hint_in("|p|", {4, {}, true}), HasSubstr("norm(p1, p2, p3, p4)"));
  for (const char* text : {"u_xx", "power", "dust", "x + $"})
    EXPECT_THAT(hint_in(text), ::testing::Not(HasSubstr("is written"))) << text;
}

TEST(Points, MayBeInBrackets) {
  using Points = std::vector<Position>;
  for (const char* text : {"0, 0; 1, 2", "(0, 0); (1, 2);", "(0,0), (1,2)", "[(0, 0), (1, 2)]",
                           "[0, 0]; ((1+2)/3, max(1, 2))", "(0), (0); (1+2)/(3), (2)"})
    EXPECT_EQ(parse_points(text, {}, 2), (Points{{0, 0}, {1, 2}})) << text;
  EXPECT_EQ(parse_points("(1+2)/3, (4)", {}, 2), (Points{{1, 4}}));
  EXPECT_EQ(parse_points("(1), (2); (1)+(2); ((4))", {}, 1), (Points{{1}, {2}, {3}, {4}}));
  for (const char* text : {"(0, 0), 1", "(0,5, 0,5)", "(0, 0) (1, 2)", "(0, 0", "()", "(0, 0]"})
    EXPECT_THROW(parse_points(text, {}, 2), InputError) << text;
  EXPECT_THAT(message_of<InputError>([] { parse_points("(0,5)", {}, 1); }),
              HasSubstr("with a point"));
}

}  // namespace
}  // namespace hjsolve::testing
