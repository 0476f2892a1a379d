#include "hjsolve/base/warnings.h"

#include <algorithm>

namespace hjsolve {

void Warnings::add(std::string code, std::string text) {
  codes_.push_back(std::move(code));
  texts_.push_back(std::move(text));
}

void Warnings::append(const Warnings& others, const std::string& opening) {
  for (std::size_t k = 0; k < others.size(); ++k) add(others.codes_[k], opening + others.texts_[k]);
}

Warnings Warnings::without(const Warnings& others) const {
  Warnings rest;
  for (std::size_t k = 0; k < size(); ++k) {
    if (std::find(others.begin(), others.end(), texts_[k]) == others.end())
      rest.add(codes_[k], texts_[k]);
  }
  return rest;
}

}  // namespace hjsolve
