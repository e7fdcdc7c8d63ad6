#pragma once

#include <string_view>
#include <vector>

#include "session/handle-table.h"
#include "values/buffer.h"

namespace outrigger {

// What goes with one of the host's messages. Unless it is committed, its handles count as never sent.
class Outbound {
 public:
  explicit Outbound(HandleTable& handles) : handles_(handles) {}
  Outbound(Outbound&& other) noexcept = default;
  ~Outbound() { TakeBack(); }

  void Send(const ObjectRef& object, v1::Handle& handle);
  // Keeps a callback that the message names from being dropped ahead of it.
  void Name(Hold callback) { named_.push_back(std::move(callback)); }
  // For an item, which may wait for longer than a callback should live.
  void ForgetNamed() { named_.clear(); }

  // Large content is not copied until `OwnBlobs`, and never if it has an owner.
  void SetBulk(v1::Format format, Blob content, v1::Value& value);
  void SetText(std::string_view units, size_t unit_size, v1::Value& value);
  void OwnBlobs();

  void Commit() { sent_.clear(); }
  void TakeBack();

  [[nodiscard]] bool empty() const { return blobs.empty() && sent_.empty(); }

  std::vector<Blob> blobs;

 private:
  HandleTable& handles_;
  std::vector<uint64_t> sent_;
  std::vector<Hold> named_;
};

}  // namespace outrigger
