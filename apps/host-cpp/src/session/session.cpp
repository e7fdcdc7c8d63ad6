#include "session/session.h"

#include <array>

#include "platform/random.h"

namespace outrigger {

namespace {

std::string RandomName() {
  std::array<uint64_t, 2> words{};
  FillRandom(words.data(), sizeof words);
  return Concat(words[0], "-", words[1]);
}

}  // namespace

Session::Session(Library& library, Scheduler& scheduler, EventHub& hub, const v1::Limits& limits,
                 std::shared_ptr<Carrier> carrier)
    : name(RandomName()),
      library(library),
      scheduler(scheduler),
      hub(hub),
      limits(limits),
      carrier(std::move(carrier)),
      objects(std::make_shared<Objects>(library, scheduler)),
      handles(limits),
      calls(limits),
      callbacks(*this),
      subscriptions(*this) {}

void Session::Send(const v1::HostMessage& message, const std::vector<Blob>& blobs) {
  carrier->Add(message, blobs);
  carrier->Flush();
}

void Session::EndObject(const ObjectRef& object, Objects::Ending ending, bool announces) {
  for (const ObjectRef& ended : objects->End(object, ending)) {
    listenings.RemoveAllOn(*ended);
    const uint64_t id = handles.Remove(*ended);
    if (id == 0 || (ended == object && !announces)) continue;
    LocalMessage<v1::HostMessage> message;
    message->mutable_ended()->set_id(id);
    carrier->Add(*message);
  }
}

void Session::Unlisten(uint64_t listener) {
  listenings.Remove(listener);
  if (Listener::IsSink(listener)) callbacks.Forget(listener);
}

bool Session::End() {
  if (ended_.exchange(true)) return false;
  calls.Close();
  invocations.Close();
  subscriptions.Close();
  return true;
}

void Session::Release() {
  listenings.Close();
  objects->Close(handles.TakeAll());
  callbacks.Close();
}

}  // namespace outrigger
