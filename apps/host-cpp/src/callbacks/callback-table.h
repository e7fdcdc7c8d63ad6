#pragma once

#include <array>
#include <mutex>
#include <unordered_map>

#include "callbacks/callback.h"
#include "values/failure.h"

namespace outrigger {

// One client's callbacks by id, and the listeners that it holds on the library's behalf.
class CallbackTable {
 public:
  // Why a listener is held. Each reason is counted apart.
  enum class Reason : uint8_t { kClient, kOnce, kLibrary };

  explicit CallbackTable(Session& session) : session_(session) {}

  // Counts a message's mentions, and gives holds on those callbacks. Sets `refusal` if there are too many.
  std::vector<Hold> Mention(const google::protobuf::RepeatedField<uint32_t>& ids, uint32_t call,
                            std::unique_ptr<Failure>& refusal);
  // For a callback that has ended.
  void Erase(uint32_t id);

  // Both throw if the client has not mentioned or opened what it names.
  std::shared_ptr<Callback> Get(uint32_t id);
  std::shared_ptr<Listener> ListenerFor(const v1::Value& value);

  void Keep(std::shared_ptr<Listener> listener, Reason reason);
  void LetGo(uint64_t key, Reason reason);
  // Lets go for every reason, although the library may still have the pointer.
  void Forget(uint64_t key);
  void Close();

  size_t size();

 private:
  struct Holding {
    std::shared_ptr<Listener> listener;
    std::array<size_t, 3> counts{};
  };

  Session& session_;
  std::mutex mutex_;
  std::unordered_map<uint32_t, std::weak_ptr<Callback>> callbacks_;
  std::unordered_map<uint64_t, Holding> holdings_;
};

}  // namespace outrigger
