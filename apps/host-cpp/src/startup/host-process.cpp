#include "startup/host-process.h"

#include <algorithm>
#include <cstdio>
#include <future>
#include <thread>

#include "callbacks/shim-api.h"
#include "carriers/rpc/server.h"
#include "checking/checker.h"
#include "platform/allocator-hooks.h"
#include "platform/crash-reporter.h"
#include "platform/fork-guard.h"
#include "platform/path.h"
#include "platform/process.h"
#include "platform/signals.h"
#include "platform/thread.h"
#include "protocol/unsent-output.h"
#include "settings/setting-source.h"
#include "startup/bad-access.h"
#include "values/narrow-text.h"

namespace outrigger {

namespace {

using namespace std::chrono_literals;

// The exit codes that host.proto lists.
constexpr int kCannotStart = 78;
constexpr int kOutOfMemory = 70;

// How long an exiting host waits for the library thread to release its clients' objects.
constexpr auto kReleaseTime = 1s;
// A host that checks then also searches the heap.
constexpr auto kLeakSearchTime = 9s;
constexpr auto kMemoryInterval = 50ms;
constexpr auto kDrainInterval = 5ms;

// How long the library's exit handlers may take. AddressSanitizer's leak check is one of them.
#ifdef __SANITIZE_ADDRESS__
constexpr auto kExitHandlersTime = 8s;
#else
constexpr auto kExitHandlersTime = 400ms;
#endif

std::optional<StandardStream> TakeInputIfUsed(const Settings& settings) {
  if (settings.watches_parent() || settings.contract == "-") return StandardStream::TakeInput();
  return std::nullopt;
}

// The folder in which clients may offer shared memory. It is empty if they may not.
std::filesystem::path SharedMemoryFolder(const Settings& settings, const ListenAddress& address) {
  if (settings.shared_memory) return *settings.shared_memory;
  if (settings.launched()) return settings.private_folder;
  return PathFromUtf8(address.path()).parent_path();
}

}  // namespace

void HostProcess::Run(std::span<const std::string_view> arguments) {
  BlockProcessSignals();
  PrepareCRuntime();
  // If the settings cannot be read, this is the best guess at who is listening.
  bool launched = std::ranges::count(arguments, "--private") != 0;
  bool notices_on_stderr = false;
  try {
    notices_on_stderr = SettingSource(arguments).Text("notices") == "stderr";
    if (!SettingSource(arguments).Text("check").empty()) RestartWithAllocatorHooks(arguments);
    Settings settings = Settings::Read(arguments);
    launched = settings.launched();
    HostProcess host(std::move(settings));
    host.Start();
    host.Watch();
  } catch (const std::exception& error) {
    Notices(launched, /*supervised=*/false, notices_on_stderr).Failed(error.what());
    ExitAtOnce(kCannotStart);
  }
}

HostProcess::HostProcess(Settings settings)
    : settings_(std::move(settings)),
      notices_(settings_.launched(), settings_.supervised, settings_.notices_on_stderr),
      address_(settings_.listen),
      input_(TakeInputIfUsed(settings_)),
      lifeline_(settings_.watches_parent() ? input_ : std::nullopt, settings_.launched()),
      scheduler_(settings_.concurrency, settings_.single_threaded_apartment, settings_.private_folder, settings_.stuck),
      sessions_(settings_.limits, scheduler_) {
  if (settings_.contract.empty()) throw std::runtime_error("there is no contract. Pass --contract FILE");
  address_.RequireProtection(settings_);
  // Where memory cannot be measured, this throws. The limit is refused now, and not ignored later.
  if (settings_.max_memory != 0) ResidentBytes();
}

void HostProcess::Start() {
  Log::SetLevel(settings_.log_level);
  ForkGuard::Install();
  static const HostProcess& host = *this;
  CrashReporter::Install({
      UnsentOutput::AwaitAllSent,
      [](uint32_t code) { host.notices_.Exception(code); },
      [](const void* address) {
        return HandleBadAccess(address, host.library_.get(), host.notices_, host.settings_.launched());
      },
  });
  try {
    if (!settings_.check.empty()) Checker::Start(settings_.check);
    std::thread([this] { Serve(); }).detach();
    scheduler_.library.Post([this, contract = ReadContract()] { LoadLibraryFiles(contract); });
  } catch (const std::exception& error) {
    // A parent that does not hand over the contract has died, and cannot clean up.
    RemovePrivateFolder();
    FailToStart(error);
  }
}

std::string HostProcess::ReadContract() const {
  if (settings_.contract != "-") return ReadSettingFile(settings_.contract, "contract");
  // On standard input, the contract comes after its length, since the stream stays open as the lifeline.
  const std::string prefix = input_->Read(sizeof(uint32_t));
  if (prefix.size() == sizeof(uint32_t)) {
    const auto length = Load<uint32_t>(prefix.data());
    std::string contract = input_->Read(length);
    if (contract.size() == length) return contract;
  }
  throw std::runtime_error("standard input ended before the contract did");
}

void HostProcess::LoadLibraryFiles(const std::string& contract) {
  try {
    library_ = std::make_unique<Library>(contract);
    const v1::NativeLibrary& native = library_->contract().native();
    if (settings_.code_page || native.has_code_page()) {
      NarrowText::SetCodePage(settings_.code_page.value_or(native.code_page()));
    }
    library_->Load(settings_.directory, settings_.library, HostApi());
    loaded_.set_value();
  } catch (const std::exception& error) {
    FailToStart(error);
  }
}

void HostProcess::Serve() {
  NameThread("server");
  std::unique_ptr<Server> server;
  try {
    const std::lock_guard lock(socket_mutex_);
    server = Server::Listen(settings_, address_);
    listening_ = true;
  } catch (const std::exception& error) {
    FailToStart(error);
  }
  loaded_.get_future().wait();
  const std::string address = address_.WithPort(server->port());
  notices_.Ready(address);
  Log::Info(Concat("Serving ", library_->contract().name(), " on ", address, "."));
  RpcRouter router(settings_.token, *library_, sessions_, SharedMemoryFolder(settings_, address_));
  server->Run(router);
}

void HostProcess::Watch() {
  const auto timeout = settings_.max_memory == 0 ? std::nullopt : std::optional(kMemoryInterval);
  auto event = Lifeline::Event::kNone;
  while ((event = lifeline_.Wait(timeout)) == Lifeline::Event::kNone) CheckMemory();
  // A launched host whose parent has gone has no client left to drain for.
  if (event == Lifeline::Event::kStopSignal || !settings_.launched()) Drain();
  Exit();
}

void HostProcess::CheckMemory() {
  if (settings_.max_memory == 0) return;
  const uint64_t resident = ResidentBytes();
  if (resident <= settings_.max_memory) return;
  Log::Error(Concat("The host uses ", resident, " bytes, which is more than max-memory (", settings_.max_memory, ")."));
  UnsentOutput::AwaitAllSent();
  notices_.OutOfMemory(resident);
  RemoveSocket();
  ExitAtOnce(kOutOfMemory);
}

void HostProcess::Drain() {
  Log::Info("Draining.");
  sessions_.StartDraining();
  const auto deadline = std::chrono::steady_clock::now() + settings_.drain;
  while (sessions_.HasCalls() && std::chrono::steady_clock::now() < deadline) {
    if (!settings_.launched()) {
      std::this_thread::sleep_for(kDrainInterval);
    } else if (lifeline_.Wait(kDrainInterval) == Lifeline::Event::kParentGone) {
      return;
    }
  }
}

void HostProcess::Exit() {
  const bool released = sessions_.EndAll(settings_.check.empty() ? kReleaseTime : kLeakSearchTime);
  UnsentOutput::AwaitAllSent();
  RemoveSocket();
  CrashReporter::ExpectExit();
  RemovePrivateFolder();
  // An exit handler that hangs must not keep the process alive.
  std::promise<void> started;
  std::thread([&started] {
    started.set_value();
    std::this_thread::sleep_for(kExitHandlersTime);
    ExitAtOnce(0);
  }).detach();
  // Wine prints an error if a process exits while one of its threads is starting.
  // A `std::latch` will not do: with MinGW's GCC 12, a wait on one, or on an atomic, can miss its wake-up.
  started.get_future().wait();
  if (released) std::exit(0);
  // A call is still running, and the library's exit handlers would destroy what it uses.
  std::fflush(stdout);
  ExitAtOnce(0);
}

void HostProcess::FailToStart(const std::exception& error) {
  RemoveSocket();
  notices_.Failed(error.what());
  ExitAtOnce(kCannotStart);
}

void HostProcess::RemoveSocket() {
  socket_mutex_.lock();
  if (listening_) address_.RemoveSocket();
}

void HostProcess::RemovePrivateFolder() {
  // Windows does not delete a file that is mapped.
  scheduler_.journal.Close();
  std::error_code ignored;
  if (settings_.launched()) std::filesystem::remove_all(settings_.private_folder, ignored);
}

}  // namespace outrigger
