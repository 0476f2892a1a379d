// Machine code gives the bits of the block kernels.
#include <gtest/gtest.h>

#include <cstring>
#include <random>

#include "hjsolve/formula/program.h"
#include "support/solving.h"

namespace hjsolve::testing {
namespace {

using formula::Expr;
using formula::Op;
using formula::Program;

// Variables 0 to 2 vary, and 3 is uniform. Every operation occurs, on operands taken at random.
std::vector<Expr> tangle(formula::Graph& graph, int size, std::mt19937& random) {
  std::vector<Expr> pool{graph.variable(0), graph.variable(1), graph.variable(2), graph.variable(3),
                         graph.constant(0.75)};
  const int first = static_cast<int>(Op::Negate);
  const int kinds = static_cast<int>(Op::Select) - first + 1;
  for (int k = 0; k < size; ++k) {
    const auto op = static_cast<Op>(first + k % kinds);
    std::array<int, 3> operands{};
    for (int j = 0; j < arity(op); ++j) {
      operands[j] = pool[random() % (random() % 3 == 0 ? 5 : pool.size())].id;
    }
    pool.push_back(graph.make(op, operands));
  }
  std::shuffle(pool.begin(), pool.end(), random);
  pool.resize(pool.size() / 3);
  return pool;
}

std::vector<Block> outputs_of(const Program& program, const Program::Inputs& inputs,
                              std::size_t outputs, std::size_t count) {
  Program::Uniforms uniforms;
  program.prepare({0, 0, 0, -1.5}, uniforms);
  std::vector<Block> results(outputs);
  std::vector<double*> pointers(outputs);
  for (std::size_t k = 0; k < outputs; ++k) pointers[k] = results[k].data();
  program.evaluate(uniforms, 0, count, inputs, pointers.data());
  return results;
}

void expect_same_bits(const std::vector<Block>& expected, const std::vector<Block>& found,
                      const std::vector<Expr>& outputs) {
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    for (std::size_t i = 0; i < block_size; ++i) {
      const double a = expected[k][i];
      const double b = found[k][i];
      ASSERT_TRUE(std::isnan(a) ? std::isnan(b) : a == b && std::signbit(a) == std::signbit(b))
          << a << " and " << b << " from operation " << static_cast<int>(outputs[k].op());
    }
  }
}

TEST(MachineCode, ChangesNoBitOnAnyInstructionSet) {
  for_each_instruction_set([] {
    std::mt19937 random(7);
    const std::array special{0.0, -0.0, 1.0, -1.0, 1e-310, 1e300, infinity, -infinity, double(NAN)};
    std::array<Block, 3> values;
    for (Block& block : values) {
      for (double& value : block) {
        value =
            random() % 2 == 0 ? special[random() % special.size()] : std::ldexp(random(), -30) - 2;
      }
    }
    for (const int size : {60, 150, 150, 1500}) {
      formula::Graph graph;
      const std::vector<Expr> outputs = tangle(graph, size, random);
      const Program blocks(outputs, {}, formula::variables(3));
      Program compiled = blocks;
      compiled.expect(1'000'000'000);
      ASSERT_TRUE(compiled.is_compiled());
      const Program::Inputs inputs{values[0].data(), values[1].data(), values[2].data()};
      for (const std::size_t count : {1, 7, 253, 256}) {
        expect_same_bits(outputs_of(blocks, inputs, outputs.size(), count),
                         outputs_of(compiled, inputs, outputs.size(), count), outputs);
      }
    }
  });
}

TEST(MachineCode, RoundsToSinglePrecisionAsTheBlockKernelsDo) {
  for_each_instruction_set([] {
    std::mt19937 random(11);
    std::array<float, block_size> floats{};
    std::array<Block, 2> doubles;
    const std::array special{0.0, 1e-41, 3e38, infinity};
    const auto draw = [&] {
      return random() % 4 == 0 ? special[random() % special.size()] : std::ldexp(random(), -30) - 2;
    };
    for (float& value : floats) value = static_cast<float>(draw());
    for (Block& block : doubles) std::generate(block.begin(), block.end(), draw);
    formula::Graph graph;
    const std::vector<Expr> outputs = tangle(graph, 300, random);
    const Program blocks(outputs, {}, formula::variables(3), formula::variables(0));
    Program compiled = blocks;
    compiled.expect(1'000'000'000);
    ASSERT_TRUE(compiled.is_compiled());
    const Program::Inputs inputs{Program::input(floats.data()), doubles[0].data(),
                                 doubles[1].data()};
    expect_same_bits(outputs_of(blocks, inputs, outputs.size(), 253),
                     outputs_of(compiled, inputs, outputs.size(), 253), outputs);
  });
}

TEST(MachineCode, IsSharedByProgramsThatDifferInTheirConstants) {
  for (const double factor : {1.0, 3.0, 5.0, 0.0}) {
    formula::Graph graph;
    const Expr x = graph.variable(0);
    Program program({abs(x + 7) * x + factor * x}, {}, formula::variables(3));
    program.expect(1'000'000'000);
    Block twos;
    twos.fill(2);
    EXPECT_EQ(outputs_of(program, {twos.data()}, 1, block_size)[0][0], 18 + 2 * factor);
  }
}

}  // namespace
}  // namespace hjsolve::testing
