#include "hjsolve/formula/parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/types.h"
#include "hjsolve/formula/functions.h"
#include "hjsolve/formula/spelling.h"

namespace hjsolve::formula {
namespace {

const std::map<std::string, double>& built_in_constants() {
  static const std::map<std::string, double> table = {
      {"pi", pi}, {"Pi", pi}, {"PI", pi}, {"_pi", pi}, {"_e", std::exp(1.0)}, {"inf", infinity}};
  return table;
}

bool is_digit(char c) { return std::isdigit(static_cast<unsigned char>(c)) != 0; }
bool is_name_letter(char c) { return c == '_' || std::isalnum(static_cast<unsigned char>(c)) != 0; }
bool is_continuation_byte(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

template <typename Map>
std::vector<std::string> keys(const Map& map) {
  std::vector<std::string> names;
  names.reserve(map.size());
  for (const auto& entry : map) names.push_back(entry.first);
  return names;
}

class Parser {
 public:
  Parser(Graph& graph, const std::string& text, const Symbols& symbols)
      : graph_(graph), text_(text), symbols_(symbols) {
    advance();
  }

  Expr whole() {
    const Expr result = conditional();
    if (!token_.empty()) unexpected("the end of the formula");
    return result;
  }

 private:
  void advance() {
    follows_bar_ = is_bar();
    start_ = std::min(text_.find_first_not_of(" \t", start_ + token_.size()), text_.size());
    const char* const first = text_.c_str() + start_;
    const char* last = first;
    number_.reset();
    if (is_digit(first[0]) || (first[0] == '.' && is_digit(first[1]))) {
      const auto read = std::from_chars(first, text_.c_str() + text_.size(), number_.emplace());
      if (read.ec != std::errc()) fail("this number is outside the range of double precision");
      last = read.ptr;
    } else if (is_name_letter(*first)) {
      while (is_name_letter(*last)) ++last;
    } else if (start_ < text_.size()) {
      const std::string pair(first, 2);
      last += pair == "**" || binary_operators().count(pair) > 0 ? 2 : 1;
      while (is_continuation_byte(*last)) ++last;
    }
    token_.assign(first, last);
  }

  [[nodiscard]] bool is_bar() const { return token_ == "|" || token_ == "||"; }

  [[nodiscard]] bool precedes_bracket() const {
    const std::size_t next = text_.find_first_not_of(" \t", start_ + token_.size());
    return next != std::string::npos && text_[next] == '(';
  }

  [[nodiscard]] bool is_users_name() const {
    return symbols_.variables.count(token_) + symbols_.constants.count(token_) +
               symbols_.fields.count(token_) >
           0;
  }

  [[nodiscard]] std::string derivative_hint() const {
    return hint_for_derivative(text_.substr(start_), symbols_);
  }

  bool accept(const char* token) {
    if (token_ != token) return false;
    advance();
    return true;
  }

  void expect(const char* token) {
    if (!accept(token)) unexpected(fmt::format("'{}'", token));
  }

  Expr conditional() {
    enter();
    Expr result = binary(1);
    if (accept("?")) {
      const Expr yes = conditional();
      expect(":");
      result = select(equal(result, result.number(0)), conditional(), yes);
    }
    --depth_;
    return result;
  }

  Expr binary(int least_precedence) {
    Expr left = signed_power();
    bool compared = false;
    while (true) {
      const auto entry = binary_operators().find(token_);
      if (entry == binary_operators().end() || entry->second.precedence < least_precedence) break;
      const BinaryOperator& op = entry->second;
      if (compared && op.precedence == comparison_precedence) {
        fail("comparisons cannot be chained. Write a < x && x < b");
      }
      compared = op.precedence == comparison_precedence;
      advance();
      left = op.build(left, binary(op.precedence + 1));
    }
    return left;
  }

  Expr signed_power() {
    const bool negative = accept("-");
    if (!negative) accept("+");
    Expr result = primary();
    if (accept("^") || accept("**")) {
      enter();
      result = power(result, signed_power());
      --depth_;
    }
    return negative ? -result : result;
  }

  Expr primary() {
    if (number_) {
      const Expr value = graph_.constant(*number_);
      advance();
      return value;
    }
    if (accept("(")) {
      const Expr inner = conditional();
      expect(")");
      return inner;
    }
    if (!is_name(token_)) unexpected("a number, a name or '('");
    if (functions().count(token_) > 0) {
      if (is_reserved(token_) || (precedes_bracket() && !is_users_name())) return call();
      if (precedes_bracket()) {
        fail(fmt::format(
            "your own '{0}' hides the function {0}. Rename it; or for a product, write {0}*(...)",
            token_));
      }
    }
    const Expr value = named_value();
    advance();
    return value;
  }

  Expr named_value() {
    if (const auto v = symbols_.variables.find(token_); v != symbols_.variables.end()) {
      return graph_.variable(v->second);
    }
    if (const auto f = symbols_.fields.find(token_); f != symbols_.fields.end())
      return f->second(graph_);
    for (const auto* table : {&symbols_.constants, &built_in_constants()}) {
      if (const auto c = table->find(token_); c != table->end()) return graph_.constant(c->second);
    }
    const std::string hint = derivative_hint();
    if (precedes_bracket()) {
      if (!hint.empty()) fail(fmt::format("unknown function '{}'. {}", token_, hint));
      fail(fmt::format("unknown function '{}'. {}The functions are {}", token_,
                       suggestion(token_, keys(functions())), join(keys(functions()))));
    }
    std::vector<std::string> known = keys(symbols_.variables);
    for (const auto& name : keys(symbols_.constants)) known.push_back(name);
    for (const auto& name : keys(symbols_.fields)) known.push_back(name);
    if (symbols_.constants.count("pi") == 0) known.emplace_back("pi");
    fail(fmt::format("unknown name '{}'. {}Here you can use {}; define others in Constants", token_,
                     hint.empty() ? "" : hint + ". ", join(known)));
  }

  Expr call() {
    const std::string name = token_;
    const std::size_t name_start = start_;
    const Function& function = functions().at(name);
    advance();
    expect("(");
    std::vector<Expr> arguments{conditional()};
    while (accept(",")) arguments.push_back(conditional());
    expect(")");
    const int given = static_cast<int>(arguments.size());
    if (function.arguments != Function::any_number && function.arguments != given) {
      start_ = name_start;
      fail(fmt::format("{} takes {} argument(s), not {}. Decimals are written with a point", name,
                       function.arguments, given));
    }
    return function.build(arguments);
  }

  void enter() {
    if (++depth_ > max_formula_nesting) {
      fail(fmt::format("it is nested more than {} deep. Flatten it", max_formula_nesting));
    }
  }

  [[noreturn]] void unexpected(const std::string& wanted) const {
    if (token_ == ",") fail("a comma only separates a function's arguments. Write 0.5, not 0,5");
    if (token_ == "=") fail("a formula cannot assign. To compare, write ==");
    if (is_bar() || follows_bar_) fail(hint_for_bars(symbols_));
    if (token_.empty()) fail(fmt::format("the formula ends where {} should follow", wanted));
    const bool operand = number_ || is_name(token_) || token_ == "(";
    if (const std::string hint = derivative_hint(); !operand && !hint.empty())
      fail(fmt::format("cannot read '{}'. {}", token_, hint));
    fail(fmt::format("expected {}, found '{}'{}", wanted, token_,
                     operand ? ". A product needs its *, as in 2*x" : ""));
  }

  [[noreturn]] void fail(const std::string& reason) const {
    constexpr std::size_t context = 60;
    const std::size_t from = start_ > context ? start_ - context : 0;
    throw InputError(fmt::format("column {} of '{}{}{}': {}.", start_ + 1, from > 0 ? "..." : "",
                                 text_.substr(from, 2 * context),
                                 from + 2 * context < text_.size() ? "..." : "", reason));
  }

  Graph& graph_;
  const std::string& text_;
  const Symbols& symbols_;
  std::size_t start_ = 0;
  std::string token_;
  std::optional<double> number_;
  bool follows_bar_ = false;
  int depth_ = 0;
};

}  // namespace

Expr parse(Graph& graph, const std::string& text, const Symbols& symbols) {
  if (text.size() > max_formula_length) {
    throw InputError(fmt::format("the formula has {} characters; shorten it to {} or fewer.",
                                 text.size(), max_formula_length));
  }
  return Parser(graph, text, symbols).whole();
}

bool is_name(const std::string& text) {
  return !text.empty() && !is_digit(text[0]) &&
         std::all_of(text.begin(), text.end(), is_name_letter);
}

bool is_reserved(const std::string& name) {
  // Released parameter files may have these as names of their own.
  if (name == "PI" || name == "hypot" || name == "norm") return false;
  return functions().count(name) > 0 || built_in_constants().count(name) > 0;
}

bool is_mathematical_constant(const std::string& name) {
  return built_in_constants().count(name) > 0 && name != "inf";
}

}  // namespace hjsolve::formula
