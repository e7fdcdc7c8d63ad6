#include "callbacks/shim-api.h"

#include "callbacks/callback-failure.h"
#include "callbacks/listener.h"
#include "platform/fork-guard.h"

namespace outrigger {

namespace {

// Returns null if the function is not one of the host's, or if this is a forked child.
std::shared_ptr<Listener> ListenerAt(const void* function) {
  if (ForkGuard::IsChild()) return nullptr;
  return std::dynamic_pointer_cast<Listener>(Closure::TargetAt(function));
}

void RetainForLibrary(void* function) {
  if (const auto listener = ListenerAt(function)) listener->Retain(RetainReason::kHeldByLibrary);
}

void ReleaseForLibrary(void* function) {
  if (const auto listener = ListenerAt(function)) listener->Release(RetainReason::kHeldByLibrary);
}

}  // namespace

const outrigger_host_api& HostApi() {
  static constexpr outrigger_host_api kApi{RetainForLibrary, ReleaseForLibrary, CallbackFailure::Take};
  return kApi;
}

}  // namespace outrigger
