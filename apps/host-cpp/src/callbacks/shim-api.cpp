#include "callbacks/shim-api.h"

#include "callbacks/callback-failure.h"
#include "platform/fork-guard.h"
#include "session/session.h"

namespace outrigger {

namespace {

template <bool kRetains>
void CountLibraryHold(void* function) {
  const auto listener = ForkGuard::IsChild() ? nullptr : Closure::ListenerAt(function);
  const auto session = listener ? listener->session() : nullptr;
  if (!session) return;
  if (kRetains) {
    session->callbacks.Keep(listener, CallbackTable::Reason::kLibrary);
  } else {
    session->callbacks.LetGo(listener->key(), CallbackTable::Reason::kLibrary);
  }
}

}  // namespace

const outrigger_host_api& HostApi() {
  static constexpr outrigger_host_api kApi{CountLibraryHold<true>, CountLibraryHold<false>, CallbackFailure::Take};
  return kApi;
}

}  // namespace outrigger
