#include "checking/checker.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdlib>
#include <stdexcept>

#include "library/landing.h"
#include "library/names.h"
#include "platform/fork-guard.h"
#include "values/concat.h"
#include "values/guarded-pool.h"

namespace outrigger {

namespace {

bool SeemsToRelease(std::string name) {
  std::ranges::transform(name, name.begin(), [](unsigned char letter) { return std::tolower(letter); });
  constexpr std::array kVerbs{"destroy", "free", "unref", "release", "delete", "close"};
  return std::ranges::any_of(kVerbs, [&](const char* verb) { return name.ends_with(verb); });
}

}  // namespace

Checker::Checker(const std::string& file) : file_(file, std::ios::app) {
  if (!file_) throw std::runtime_error(Concat("the file that check names cannot be written: ", file));
}

void Checker::Start(const std::string& file) {
  // It is never destroyed, since memory is freed until the process is gone.
  active_ = new Checker(file);
  GuardedPool::Get().StartQuarantine();
  // In a forked child, the lock may be held for ever.
  static constexpr AllocatorHooks kHooks{
      [](void* block, size_t size, const void* caller) {
        if (!ForkGuard::IsChild()) Active()->OnAllocate(block, size, caller);
      },
      [](void* block) { return ForkGuard::IsChild() || Active()->OnFree(block); },
      [](void* block) { return ForkGuard::IsChild() ? SIZE_MAX : Active()->SizeOf(block); },
  };
  SetAllocatorHooks(kHooks);
}

void Checker::OnAllocate(void* address, size_t size, const void* caller) {
  CodeOwner owner = OwnerOfCode(caller);
  // A function that ends by jumping to `malloc` leaves the host as the caller.
  if (owner == CodeOwner::kHost && Landing::innermost != nullptr) owner = CodeOwner::kLibrary;
  const std::lock_guard lock(mutex_);
  heap_.Add({{address, size}, owner, ++last_serial_, ActivityScope::Current().member});
}

size_t Checker::SizeOf(void* address) {
  std::unique_lock lock(mutex_);
  if (const HeapBlock* block = heap_.Find(address)) {
    return block->memory.After(Distance(block->memory.address, address)).size;
  }
  lock.unlock();
  const auto hit = GuardedPool::Get().Find(address);
  return hit ? hit->data.After(Distance(hit->data.address, address)).size : SIZE_MAX;
}

bool Checker::OnFree(void* address) {
  const Activity activity = ActivityScope::Current();
  std::unique_lock lock(mutex_);
  HeapBlock* block = heap_.Find(address);
  if (block == nullptr) {
    lock.unlock();
    if (ReportFreeOfGuarded(address)) return false;
    // Any other block was allocated before the hooks were set.
    if (activity.releasing != address && !IsStaticMemory(address)) return true;
    const std::lock_guard relock(mutex_);
    const auto given = given_elsewhere_.find(address);
    Report({.kind = "wrong-free", .at = given == given_elsewhere_.end() ? Site{} : given->second, .during = activity});
    return false;
  }

  Finding finding{.at = block->given, .bytes = block->memory.size, .during = activity, .passed = block->passed};
  if (block->memory.address != address) {
    finding.kind = "wrong-free";
    finding.offset = Distance(block->memory.address, address);
    Report(finding);
  } else if (block->is_freed) {
    finding.kind = "double-free";
    finding.first = block->freed_during;
    ReportDoubleFree(finding);
  } else if (block->owner == CodeOwner::kHost && block->passed.member == kNoIndex) {
    heap_.Erase(address);
    return true;
  } else {
    block->freed_during = activity;
    Quarantine(*block);
  }
  return false;
}

// Destroying an object twice also frees its parts twice. The mistake is about the object.
void Checker::ReportDoubleFree(Finding finding) {
  const bool is_known = finding.at.member != kNoIndex || finding.passed.member != kNoIndex;
  const void* argument = is_known ? nullptr : last_freed_argument_;
  for (const void* address : {finding.during.releasing, finding.first.releasing, argument}) {
    const HeapBlock* whole = address == nullptr ? nullptr : heap_.Find(address);
    if (whole == nullptr || !whole->is_freed) continue;
    finding.at = whole->given;
    finding.passed = whole->passed;
    finding.first = whole->freed_during;
    finding.bytes = whole->memory.size;
    break;
  }
  Report(finding);
}

bool Checker::ReportFreeOfGuarded(void* address) {
  const auto hit = GuardedPool::Get().Find(address);
  if (!hit) return false;
  Report(FindingFor("freed-copy", hit->provenance, hit->data.size));
  return true;
}

void Checker::Quarantine(HeapBlock& block) {
  constexpr size_t kMostBytes = size_t{256} << 20U;
  constexpr size_t kMostBlocks = 500'000;
  block.is_freed = true;
  quarantine_.push_back(block.memory);
  quarantined_bytes_ += block.memory.size;
  for (; quarantined_bytes_ > kMostBytes || quarantine_.size() > kMostBlocks; quarantine_.pop_front()) {
    const Region oldest = quarantine_.front();
    quarantined_bytes_ -= oldest.size;
    heap_.Erase(oldest.address);
    std::free(oldest.address);
  }
}

void Checker::NoteGiven(const void* address, Site site) {
  const UnhookedScope unhooked;
  const std::lock_guard lock(mutex_);
  HeapBlock* block = heap_.Find(address);
  if (block == nullptr) {
    given_elsewhere_[address] = site;
  } else if (block->owner == CodeOwner::kLibrary && !block->is_new_result) {
    block->given = site;
    block->is_new_result = block->allocated_during == site.member && site.member != kNoIndex;
  }
}

void Checker::NotePassed(const void* address, Site site, const v1::Contract& contract) {
  const UnhookedScope unhooked;
  const std::lock_guard lock(mutex_);
  HeapBlock* block = heap_.Find(address);
  if (block == nullptr || site.member == kNoIndex) return;
  if (block->is_freed) {
    last_freed_argument_ = address;
  } else {
    block->passed = site;
    block->was_released = block->was_released || SeemsToRelease(NameOfMember(contract, site.member));
  }
}

void Checker::ReportUseAfterCall(const Provenance& provenance, size_t size) {
  Report(FindingFor("use-after-call", provenance, size));
}

void Checker::ReportOverrun(const Provenance& provenance, size_t size, size_t offset) {
  Finding finding = FindingFor("overrun", provenance, size);
  finding.offset = offset;
  Report(finding);
}

void Checker::ReportLeaks() {
  const UnhookedScope unhooked;
  const std::lock_guard lock(mutex_);
  std::map<Site, Finding> leaks;
  for (const HeapBlock* block : heap_.FindLeaks()) {
    Finding& leak = leaks.try_emplace(block->given, Finding{"leak", "library", block->given, 0, 0}).first->second;
    *leak.bytes += block->memory.size;
    ++*leak.count;
  }
  for (const auto& [site, leak] : leaks) Report(leak);
}

void Checker::Report(const Finding& finding) {
  const UnhookedScope unhooked;
  const std::lock_guard lock(mutex_);
  // Where the memory is known, that is the mistake, whichever member runs into it.
  const uint32_t member = finding.at.member == kNoIndex ? finding.during.member : kNoIndex;
  if (reported_.emplace(finding.kind, finding.at, member).second) file_ << finding.ToJson() << std::flush;
}

}  // namespace outrigger
