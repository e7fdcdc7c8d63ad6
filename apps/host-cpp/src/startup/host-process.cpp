#include "startup/host-process.h"

#include <malloc.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <cstdio>
#include <thread>

#include "callbacks/shim-api.h"
#include "carriers/rpc/send-queue.h"
#include "platform/fork-guard.h"
#include "platform/crash-reporter.h"
#include "platform/files.h"
#include "carriers/grpcpp/server.h"

namespace outrigger {

namespace {

using namespace std::chrono_literals;

constexpr int kCannotStart = 78;
constexpr int kOutOfMemory = 70;
constexpr auto kReleaseTime = 1s;
constexpr auto kMemoryInterval = 50ms;
#ifdef __SANITIZE_ADDRESS__
// The leak check is an exit handler.
constexpr auto kExitHandlersTime = 8s;
#else
constexpr auto kExitHandlersTime = 400ms;
#endif

// By default each chunk of a blob would get fresh pages, whose faults cost more than all its copies.
void KeepChunkMemory() {
#ifdef M_MMAP_THRESHOLD
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
}

uint64_t ResidentBytes() {
  const std::string pages = ReadFile("/proc/self/statm", "max-memory from");
  return std::stoull(pages.substr(pages.find(' '))) * sysconf(_SC_PAGESIZE);
}

}  // namespace

void HostProcess::Run(std::span<const std::string_view> arguments) {
  std::optional<Settings> settings;
  try {
    settings = Settings::Read(arguments);
    HostProcess host(*settings);
    host.Start();
    host.Watch();
  } catch (const std::exception& error) {
    const bool launched =
        settings ? settings->launched() : std::count(arguments.begin(), arguments.end(), "--private") != 0;
    Notices(launched).Failed(error.what());
    _exit(kCannotStart);
  }
}

HostProcess::HostProcess(Settings settings)
    : settings_(std::move(settings)),
      notices_(settings_.launched()),
      address_(settings_.listen),
      lifeline_(settings_),
      scheduler_(settings_.concurrency, settings_.private_folder, settings_.stuck),
      sessions_(settings_.limits, scheduler_) {
  if (settings_.contract.empty()) throw std::runtime_error("there is no contract. Pass --contract FILE");
  address_.RequireProtection(settings_);
  // Where memory cannot be measured, the limit is refused now, and not ignored later.
  if (settings_.max_memory != 0) ResidentBytes();
}

void HostProcess::Start() {
  Log::SetLevel(settings_.log_level);
  // What the library prints would otherwise wait in a buffer, and be lost in a crash.
  setvbuf(stdout, nullptr, _IOLBF, 0);
  // The library has no `main` to do this in. Only the encoding follows the environment, not the form of numbers.
  std::setlocale(LC_CTYPE, "");
  KeepChunkMemory();
  ForkGuard::Install();
  CrashReporter::Install();
  try {
    std::thread([this] { Serve(); }).detach();
    std::string contract =
        settings_.contract == "-" ? lifeline_.ReadContract() : ReadFile(settings_.contract, "contract");
    scheduler_.library.Post([this, contract = std::move(contract)] { Load(contract); });
  } catch (const std::exception& error) {
    // A parent that does not hand over the contract has died.
    std::error_code ignored;
    if (settings_.launched()) std::filesystem::remove_all(settings_.private_folder, ignored);
    Fail(error);
  }
}

void HostProcess::Load(const std::string& contract) {
  try {
    library_ = std::make_unique<Library>(contract);
    library_->Load(settings_.directory, settings_.library, HostApi());
    loaded_.set_value();
  } catch (const std::exception& error) {
    Fail(error);
  }
}

void HostProcess::Serve() {
  pthread_setname_np(pthread_self(), "transport");
  std::unique_ptr<Server> server;
  try {
    const std::lock_guard lock(files_mutex_);
    server = std::make_unique<Server>(settings_, address_);
    listening_ = true;
  } catch (const std::exception& error) {
    Fail(error);
  }
  loaded_.get_future().wait();
  notices_.Ready(server->address());
  Log::Info(Concat("Serving ", library_->contract().name(), " on ", server->address(), "."));
  server->Run(*library_, sessions_);
}

void HostProcess::Watch() {
  while (true) {
    const auto event = lifeline_.Wait(settings_.max_memory == 0 ? std::nullopt : std::optional(kMemoryInterval));
    if (event == Lifeline::Event::kNone) {
      CheckMemory();
      continue;
    }
    if (event == Lifeline::Event::kSignalled || !settings_.launched()) Drain();
    Exit();
  }
}

void HostProcess::Fail(const std::exception& error) {
  files_mutex_.lock();
  if (listening_) address_.RemoveSocket();
  notices_.Failed(error.what());
  _exit(kCannotStart);
}

void HostProcess::CheckMemory() {
  const uint64_t resident = settings_.max_memory == 0 ? 0 : ResidentBytes();
  if (resident <= settings_.max_memory) return;
  Log::Error(Concat("The host uses ", resident, " bytes, which is more than max-memory (", settings_.max_memory, ")."));
  SendQueue::AwaitAllSent();
  notices_.Memory(resident);
  files_mutex_.lock();
  if (listening_) address_.RemoveSocket();
  _exit(kOutOfMemory);
}

void HostProcess::Drain() {
  Log::Info("Draining.");
  sessions_.StartDraining();
  const auto deadline = std::chrono::steady_clock::now() + settings_.drain;
  while (sessions_.HasCalls() && std::chrono::steady_clock::now() < deadline) {
    if (!settings_.launched()) {
      std::this_thread::sleep_for(5ms);
    } else if (lifeline_.Wait(5ms) == Lifeline::Event::kCut) {
      return;
    }
  }
}

void HostProcess::Exit() {
  const bool released = sessions_.EndAll(kReleaseTime);
  SendQueue::AwaitAllSent();
  RemoveFiles();
  CrashReporter::ExpectExit();
  // The library's exit handlers run, but may not keep the process, nor pull the ground from under a call.
  std::thread([] {
    std::this_thread::sleep_for(kExitHandlersTime);
    _exit(0);
  }).detach();
  if (released) std::exit(0);
  std::fflush(stdout);
  _exit(0);
}

void HostProcess::RemoveFiles() {
  files_mutex_.lock();
  if (listening_) address_.RemoveSocket();
  std::error_code ignored;
  if (settings_.launched()) std::filesystem::remove_all(settings_.private_folder, ignored);
}

}  // namespace outrigger
