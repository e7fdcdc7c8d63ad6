#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "values/buffer.h"

namespace outrigger {

// The native copies that were made of one message's values, such as its strings and arrays.
class Temporaries {
 public:
  void Add(std::shared_ptr<Buffer> buffer) {
    buffers_.push_back(std::move(buffer));
    sorted_ = false;
  }

  // Returns the copy that an address lies in or just after, or null.
  std::shared_ptr<Buffer> Find(const void* address) {
    const auto start = [](const std::shared_ptr<Buffer>& buffer) { return Numeric(buffer->data()); };
    if (!std::exchange(sorted_, true)) {
      std::sort(buffers_.begin(), buffers_.end(),
                [&](const auto& left, const auto& right) { return start(left) < start(right); });
    }
    const auto after = std::partition_point(buffers_.begin(), buffers_.end(),
                                            [&](const auto& buffer) { return start(buffer) <= Numeric(address); });
    if (after == buffers_.begin()) return nullptr;
    const std::shared_ptr<Buffer>& nearest = *std::prev(after);
    return Distance(nearest->data(), address) <= nearest->size() ? nearest : nullptr;
  }

  // Hands over the copy that starts at an address, or null.
  std::shared_ptr<Buffer> Remove(const void* address) {
    std::shared_ptr<Buffer> buffer = Find(address);
    if (!buffer || buffer->data() != address) return nullptr;
    std::erase(buffers_, buffer);
    return buffer;
  }

  [[nodiscard]] const std::vector<std::shared_ptr<Buffer>>& all() const { return buffers_; }

  // Hands over all the copies.
  std::vector<std::shared_ptr<Buffer>> Take() { return std::exchange(buffers_, {}); }

 private:
  std::vector<std::shared_ptr<Buffer>> buffers_;
  // The copies are sorted by address on the first search, since most calls never search.
  bool sorted_ = true;
};

}  // namespace outrigger
