#pragma once

#include <map>

#include "callbacks/listener.h"
#include "objects/object.h"

namespace outrigger {

// One of the client's functions, or one of its objects that implements a C++ class.
//
// It counts the messages that have mentioned it. When it is destroyed it sends that count in a
// `Drop`, from which the client can tell whether a later mention is still on its way.
class Callback final : public Listener {
 public:
  Callback(std::weak_ptr<ClientLink> client, uint32_t id) : Listener(std::move(client), id) {}
  ~Callback() override;

  [[nodiscard]] uint32_t id() const { return static_cast<uint32_t>(key()); }

  // Counts a message that lists this callback. `call` is 0 if that is the answer to a callback.
  void Mention(uint32_t call) {
    ++mentions_;
    if (call != 0) last_passed_by_ = call;
  }

  // Asks the client to run the function. Until the answer comes, this thread runs the calls that
  // the function makes.
  std::optional<std::string> Invoke(const NativeCall& call) override;

  // Returns the C++ object of this class whose virtual methods call the client, and makes it if
  // there is none. Throws `Failure` if the client's object cannot implement the class.
  ObjectRef Implement(const MarshalContext& marshal, const NativeType& type, const v1::Implementation& implementation);

 private:
  std::atomic<uint32_t> mentions_ = 0;
  // The id of the latest call that passed this callback.
  std::atomic<uint32_t> last_passed_by_ = 0;
  std::mutex implementations_mutex_;
  std::map<const NativeType*, std::weak_ptr<Object>> implementations_;
};

}  // namespace outrigger
