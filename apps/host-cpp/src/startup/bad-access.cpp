#include "startup/bad-access.h"

#include "checking/checker.h"
#include "library/names.h"
#include "protocol/wire-format.h"
#include "session/current-call.h"
#include "values/guarded-pool.h"

namespace outrigger {

namespace {

// A client that has only connected sees no notice, so its call is failed before the host dies.
void FailRunningCall(const std::string& cause) {
  const CurrentCall* call = CurrentCall::Innermost();
  if (call == nullptr) return;
  LocalMessage<v1::HostMessage> reply;
  reply->mutable_result()->set_id(call->id());
  *reply->mutable_result()->mutable_failure() = Failure(v1::ERROR_CODE_CRASHED, cause).wire();
  call->client().Send(*reply);
}

}  // namespace

bool HandleBadAccess(const void* address, Library* library, const Notices& notices, bool launched) {
  const auto hit = GuardedPool::Get().Find(address);
  if (!hit || library == nullptr) return false;
  Checker* checker = Checker::Active();
  if (!hit->in_guard) {
    if (!GuardedPool::Get().Reopen(address)) return false;
    if (checker != nullptr) {
      checker->ReportUseAfterCall(hit->provenance, hit->data.size);
    } else {
      library->probation().Catch(hit->provenance.site);
    }
    return true;
  }
  if (checker != nullptr) checker->ReportOverrun(hit->provenance, hit->data.size, Distance(hit->data.address, address));
  const Site site = hit->provenance.site;
  const std::string cause = DescribeOverrun(library->contract(), hit->provenance, hit->data.size);
  notices.Overrun(cause, site.parameter == kNoIndex ? "" : NameOfParameter(library->contract(), site));
  if (!launched) FailRunningCall(cause);
  return false;
}

}  // namespace outrigger
