#pragma once

#include <map>

#include "callbacks/listener.h"
#include "session/object.h"

namespace outrigger {

// One of the client's functions or implementations. When it ends, the client gets its mentions back.
class Callback final : public Listener {
 public:
  Callback(std::weak_ptr<Session> session, uint32_t id) : Listener(std::move(session), id) {}
  ~Callback() override;

  [[nodiscard]] uint32_t id() const { return static_cast<uint32_t>(key()); }

  // `call` is 0 for a mention in an answer.
  void Mention(uint32_t call) {
    ++mentions_;
    if (call != 0) passed_by_ = call;
  }

  // Asks the client, and runs the calls that it makes until it answers.
  std::optional<std::string> Hear(const NativeCall& call) override;

  // The object of this class whose virtual methods call the client.
  ObjectRef Implement(Session& session, const NativeType& type, const v1::Implementation& implementation);

 private:
  std::atomic<uint32_t> mentions_ = 0;
  std::atomic<uint32_t> passed_by_ = 0;
  std::mutex implementations_mutex_;
  std::map<const NativeType*, std::weak_ptr<Object>> implementations_;
};

}  // namespace outrigger
