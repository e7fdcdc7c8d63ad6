#include "session/session.h"

#include <array>

#include "library/names.h"
#include "platform/random.h"
#include "session/current-call.h"

namespace outrigger {

namespace {

// Returns 128 random bits as text.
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
      objects(std::make_shared<ObjectTable>(library, scheduler)),
      handles(limits),
      calls(limits),
      subscriptions(*this, limits),
      callbacks(*this, limits, subscriptions),
      invocations(scheduler.library, inbox),
      marshal_{library, limits, *objects, handles, callbacks, *this, *this} {}

void Session::Send(const v1::HostMessage& message, const std::vector<Blob>& blobs) {
  carrier->Add(message, blobs);
  carrier->Flush();
}

void Session::EndObject(const ObjectRef& object, EndReason reason) {
  for (const ObjectRef& ended : objects->End(object, reason)) {
    registrations.RemoveAllOn(*ended);
    const uint64_t id = handles.Remove(*ended);
    const bool client_knows = ended == object && (reason == EndReason::kDisposed || reason == EndReason::kLoanEnded);
    if (id == 0 || client_knows) continue;
    LocalMessage<v1::HostMessage> message;
    message->mutable_ended()->set_id(id);
    carrier->Add(*message);
  }
}

void Session::Warn(const std::string& text) {
  std::unique_lock lock(warnings_mutex_);
  if (!warnings_.insert(text).second) return;
  lock.unlock();
  LocalMessage<v1::HostMessage> message;
  message->mutable_warning()->set_message(text);
  Send(*message);
}

void Session::WarnOfFreedCopies() {
  for (const Site site : library.probation().TakeCaught()) {
    Warn(Concat(NameOfMember(library.contract(), site.member), " kept its parameter ",
                NameOfParameter(library.contract(), site),
                ", and the library has used it since. That is a copy, which ",
                "will not last. Give the parameter the hint 'kept', or pass memory from $alloc."));
  }
  for (const uint32_t member : objects->TakeOverBudget()) {
    Warn(Concat(NameOfMember(library.contract(), member), " may keep its arguments, so the host kept their copies. ",
                "They have passed ", KeptCopies::kBudget >> 20U, " MiB, and the oldest are being freed. Give those ",
                "parameters the hint { scope: 'call' } if the library does not keep them, or 'kept' if it does."));
  }
}

void Session::KeepDuringCall(uint32_t id, std::vector<std::shared_ptr<Buffer>> copies) {
  const auto member = calls.Keep(id, std::move(copies));
  if (!member) return;
  Warn(Concat("What callbacks have returned during ", NameOfMember(library.contract(), *member), " has passed ",
              KeptCopies::kBudget >> 20U, " MiB, and the oldest copies are being freed. Give the callback the hint ",
              "returns: { scope: 'call' } if the library does not keep them, or returns: 'kept' if it does."));
}

uint32_t Session::CallOnThisThread() const { return CurrentCall::Of(this); }

void Session::Unlisten(uint64_t listener) {
  registrations.Remove(listener);
  if (Listener::IsSink(listener)) retained_.Abandon(listener);
}

bool Session::End() {
  if (ended_.exchange(true)) return false;
  calls.Close();
  invocations.Close();
  subscriptions.Close();
  return true;
}

void Session::Release() {
  // The handlers go first, because removing one may need its receiver to be alive.
  registrations.Close();
  objects->Close(handles.TakeAll());
  retained_.AbandonAll();
}

}  // namespace outrigger
