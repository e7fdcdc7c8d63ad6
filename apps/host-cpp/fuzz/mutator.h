#pragma once

#include <random>
#include <string>
#include <vector>

#include "frame.h"

namespace outrigger::fuzz {

// Makes small random changes, at each of a conversation's three layers. A seed always gives the same ones.
class Mutator {
 public:
  explicit Mutator(uint64_t seed) : random_(seed) {}

  // A number below `limit`, which must not be 0.
  size_t Below(size_t limit) { return random_() % limit; }
  bool OneIn(size_t count) { return Below(count) == 0; }

  // Changes, adds or removes a field of an encoded protobuf message, at any depth. The lengths around
  // the field stay right, so the change gets past the parser.
  void MutateMessage(std::string& message);
  // Drops, repeats, swaps, splits or changes a frame, or adds one.
  void MutateFrames(std::vector<Frame>& frames);
  void MutateBytes(std::string& bytes);

 private:
  // Mostly small, so that it often names something that exists. Otherwise near a power of two.
  uint64_t Number();
  std::string Noise(size_t size);

  std::mt19937_64 random_;
};

}  // namespace outrigger::fuzz
