#pragma once

#include <atomic>
#include <deque>
#include <fstream>
#include <mutex>
#include <set>
#include <string>

#include "checking/finding.h"
#include "checking/heap-map.h"
#include "outrigger/v1/contract.pb.h"

namespace outrigger {

// Watches what the library does with memory, in a host with the `check` setting, and writes what it finds
// to a file. Where it can, it lets the library go on unharmed, so that one run finds every mistake. Any
// thread may use it.
class Checker {
 public:
  // Call this before the library is loaded. Throws `std::runtime_error` if the file cannot be written.
  static void Start(const std::string& file);
  // Null unless the host checks.
  static Checker* Active() { return active_.load(std::memory_order_acquire); }

  // The library has given the client this address, or is given it.
  void NoteGiven(const void* address, Site site);
  void NotePassed(const void* address, Site site, const v1::Contract& contract);

  void ReportUseAfterCall(const Provenance& provenance, size_t size);
  void ReportOverrun(const Provenance& provenance, size_t size, size_t offset);
  // Call this on the library thread, once the client's objects have been released.
  void ReportLeaks();

 private:
  explicit Checker(const std::string& file);

  // The allocator's hooks.
  void OnAllocate(void* address, size_t size, const void* caller);
  bool OnFree(void* address);
  size_t SizeOf(void* address);

  void ReportDoubleFree(Finding finding);
  // Returns false if the address is not in guarded memory.
  bool ReportFreeOfGuarded(void* address);
  // Puts off freeing a block, so that a second free is seen for what it is.
  void Quarantine(HeapBlock& block);
  // Writes a finding, unless the same mistake has been written before.
  void Report(const Finding& finding);

  static inline std::atomic<Checker*> active_ = nullptr;

  // It is only ever locked with the allocator's hooks off.
  std::recursive_mutex mutex_;
  std::ofstream file_;
  std::set<std::tuple<std::string, Site, uint32_t>> reported_;
  HeapMap heap_;
  uint64_t last_serial_ = 0;
  std::deque<Region> quarantine_;
  size_t quarantined_bytes_ = 0;
  // Where the library has given addresses that are not on the heap.
  std::map<const void*, Site> given_elsewhere_;
  // The latest argument that had been freed before it was passed.
  const void* last_freed_argument_ = nullptr;
};

}  // namespace outrigger
