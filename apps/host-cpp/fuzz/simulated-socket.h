#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>

#include "carriers/nghttp2/connection.h"
#include "reply-reader.h"

namespace outrigger::fuzz {

// Joins a connection to the fuzzer, with no real socket. The calling thread stands for the server thread.
// Methods throw `std::logic_error` if the host hangs, or sends what it never should.
class SimulatedSocket {
 public:
  using Duration = std::chrono::milliseconds;

  // How the socket treats what the host sends.
  struct Behaviour {
    // It takes this many bytes, and is then full until the server thread next looks.
    size_t room = SIZE_MAX;
    // It breaks after this many bytes in all.
    size_t lifetime = SIZE_MAX;
  };

  SimulatedSocket(RpcRouter& router, LibraryThread& library, Behaviour behaviour);

  // Gives bytes to the host, unless it has closed the connection.
  void Deliver(std::string_view bytes);

  // Serves until the library thread is idle, or has invoked a callback. A library that waits for the
  // client in some other way gets only `patience`.
  void Settle(Duration patience);

  // Closes the connection, and waits until the host has let go of all that belonged to it.
  void Close();

  [[nodiscard]] const ReplyReader& reader() const { return reader_; }

 private:
  // What other threads touch. It lives on for any of them that is late.
  struct Shared {
    std::optional<size_t> Take(std::string_view bytes);
    void Wake();

    Behaviour behaviour;
    std::mutex mutex;
    std::condition_variable changed;
    std::string sent;
    bool woken = false;
    // Jobs that were put behind the library thread's work, and have not run yet.
    int markers = 0;
  };

  void PostMarker();
  // One round of the server's loop. Returns whether the library thread had finished before it, and the
  // round left nothing to do.
  bool Serve();
  void AwaitChange(Duration timeout);

  LibraryThread& library_;
  const std::shared_ptr<Shared> shared_;
  Connection connection_;
  ReplyReader reader_;
};

}  // namespace outrigger::fuzz
