#pragma once

#include <future>
#include <memory>
#include <span>
#include <string_view>

#include "carriers/rpc/listen-address.h"
#include "diagnostics/notices.h"
#include "platform/lifeline.h"
#include "session/session-table.h"
#include "settings/settings.h"

namespace outrigger {

// A serving host, from start to exit. It wires the other parts together, and ends in one of the ways
// that host.proto lists. It is never destroyed, since the library's threads may use its parts until
// the process is gone.
//
// Three threads take part. The main thread watches the lifeline, the server thread serves RPCs, and
// the library thread loads the library while the server starts.
class HostProcess {
 public:
  [[noreturn]] static void Run(std::span<const std::string_view> arguments);

 private:
  explicit HostProcess(Settings settings);

  // These run on the main thread.
  void Start();
  [[nodiscard]] std::string ReadContract() const;
  [[noreturn]] void Watch();
  void CheckMemory();
  // Refuses new calls, and waits for those that were accepted.
  void Drain();
  [[noreturn]] void Exit();

  // Runs on the library thread.
  void LoadLibraryFiles(const std::string& contract);
  // Runs on the server thread.
  void Serve();

  // Any thread may end a host that cannot start.
  [[noreturn]] void FailToStart(const std::exception& error);
  // Call this only on the way out, since it keeps `socket_mutex_` for good.
  void RemoveSocket();
  void RemovePrivateFolder();

  const Settings settings_;
  const Notices notices_;
  const ListenAddress address_;
  // Set if the host reads standard input, which is then hidden from the library.
  const std::optional<StandardStream> input_;
  const Lifeline lifeline_;
  Scheduler scheduler_;
  SessionTable sessions_;
  std::unique_ptr<Library> library_;
  std::promise<void> loaded_;
  // Stops the server thread from making the socket's file after another thread has removed it.
  std::mutex socket_mutex_;
  bool listening_ = false;
};

}  // namespace outrigger
