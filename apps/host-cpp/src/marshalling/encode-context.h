#pragma once

#include <string_view>
#include <vector>

#include "objects/handle-table.h"
#include "values/buffer.h"

namespace outrigger {

// Collects the handles and large values that go with one message to the client. Unless `Commit` is
// called, the message counts as never sent, and its handles are released again.
class EncodeContext {
 public:
  explicit EncodeContext(HandleTable& handles) : handles_(handles) {}
  EncodeContext(EncodeContext&& other) noexcept = default;
  ~EncodeContext() { Rollback(); }

  // Makes `handle` refer to an object, and counts one send of it.
  void SetHandle(const ObjectRef& object, v1::Handle& handle);

  // Keeps a callback that the message names alive, so that its `Drop` cannot arrive first.
  void HoldCallback(Hold callback) { callbacks_.push_back(std::move(callback)); }
  void DropCallbacks() { callbacks_.clear(); }

  // These put small content in `value` itself, and large content in a blob. A blob only points to
  // its content until `OwnBlobs` is called.
  void SetBulk(v1::Format format, Blob content, v1::Value& value);
  void SetText(std::string_view units, size_t unit_size, v1::Value& value);
  // Copies the content of each blob that has no owner, since that memory is the library's.
  void OwnBlobs();

  // Notes an object's weight, to be sent after the message, if it has changed enough to matter.
  void Weigh(Object& object, size_t bytes);

  // Says that the message has been sent.
  void Commit() { sent_.clear(); }
  // Drops the blobs, and takes back the sends that have not been committed.
  void Rollback();

  [[nodiscard]] bool empty() const { return blobs.empty() && sent_.empty(); }

  std::vector<Blob> blobs;
  // Pairs of a handle's id and its weight.
  std::vector<std::pair<uint64_t, size_t>> weights;

 private:
  HandleTable& handles_;
  std::vector<uint64_t> sent_;
  std::vector<Hold> callbacks_;
};

}  // namespace outrigger
