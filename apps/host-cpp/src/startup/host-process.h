#pragma once

#include <future>
#include <memory>
#include <span>
#include <string_view>

#include "session/session-table.h"
#include "startup/lifeline.h"
#include "diagnostics/notices.h"
#include "settings/settings.h"
#include "carriers/listen-address.h"

namespace outrigger {

// The life of a serving host: it starts its parts, and ends in one of the ways that host.proto lists.
// It is never destroyed, since the library's threads may use its parts until the very end.
class HostProcess {
 public:
  [[noreturn]] static void Run(std::span<const std::string_view> arguments);

 private:
  explicit HostProcess(Settings settings);

  void Start();
  void Load(const std::string& contract);
  void Serve();
  [[noreturn]] void Watch();
  [[noreturn]] void Fail(const std::exception& error);
  void CheckMemory();
  void Drain();
  [[noreturn]] void Exit();
  void RemoveFiles();

  const Settings settings_;
  const Notices notices_;
  const ListenAddress address_;
  const Lifeline lifeline_;
  Scheduler scheduler_;
  SessionTable sessions_;
  std::unique_ptr<Library> library_;
  std::promise<void> loaded_;
  // Held while the socket is made, and from when it is removed.
  std::mutex files_mutex_;
  bool listening_ = false;
};

}  // namespace outrigger
