#pragma once

#include <functional>
#include <set>

#include "library/builtin-types.h"
#include "marshalling/inbound.h"
#include "marshalling/lengths.h"
#include "marshalling/outbound.h"
#include "session/session.h"

namespace outrigger {

// Reads native values as a client's. A failure does not stop it, since what the library allocated must
// still be found and freed; `Finish` throws the first. Its parts are in reader.cpp and reader-*.cpp.
class Reader {
 public:
  enum class Purpose : uint8_t {
    // What a call gave.
    kResult,
    // What a failed call gave: nothing is copied, but all is freed.
    kDiscard,
    // Memory that stays as it is: nothing is freed, and nothing becomes owned.
    kPeek,
    // A callback's arguments, which the client may write to.
    kCallback,
    // An event's arguments, which must outlive the event.
    kItem,
  };

  // Gives the object in that role, or null.
  using Parties = std::function<ObjectRef(const v1::Party&)>;

  // `temporaries` is the copies that the same call was given.
  Reader(Session& session, Outbound& outbound, Purpose purpose, Temporaries* temporaries = nullptr)
      : session_(session), outbound_(outbound), purpose_(purpose), temporaries_(temporaries) {}
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;
  // Frees what the library allocated.
  ~Reader();

  // Has `member` called at the end, with a copy of this struct: the struct itself may be gone by then.
  void FreeContentsLater(uint32_t member, const NativeType& type, const void* address);

  // Gives the object, if the value is a handle.
  ObjectRef Read(const NativeType& type, Region place, const Surroundings& around, v1::Value& value);
  void ReadField(const NativeType& type, size_t index, Region place, const Surroundings& around, v1::Record& record);
  void ReadElements(const NativeType& element, void* data, size_t count, v1::Value& value,
                    const Surroundings& around = {});
  // All that the library passed to a callback. It finishes too.
  void ReadArguments(const CallPlan& plan, std::span<void*> arguments,
                     google::protobuf::RepeatedPtrField<v1::Value>& values);

  // Ties new objects to their parties, and copies large memory.
  void Finish(const Parties& parties = nullptr);

  // For a callback: what the client may write to, and the objects that end with it.
  [[nodiscard]] const std::vector<Slot>& slots() const { return slots_; }
  std::vector<ObjectRef> TakeLent() { return std::exchange(lent_, {}); }

 private:
  struct Span {
    void* data;
    size_t count;
  };

  struct Tie {
    ObjectRef object;
    const v1::PointerType* pointer;
  };

  ObjectRef Dispatch(const NativeType& type, Region place, const Surroundings& around, v1::Value& value);
  void ReadRecord(const NativeType& type, Region place, const Surroundings& around, v1::Value& value);
  void ReadParts(const NativeType& type, Region place, const Surroundings& around, v1::Value& value);
  void ReadMap(const NativeType& type, Region place, const Surroundings& around, v1::Value& value);
  void ReadSequence(const NativeType& type, Region place, const Surroundings& around, v1::Value& value);
  ObjectRef ReadCell(const NativeType& type, Region place, const Surroundings& around, v1::Value& value);
  Span SpanOf(const NativeType& type, Region memory, const Surroundings& around);
  // What the host knows of the memory at an address.
  Region RegionAt(void* address);
  [[nodiscard]] std::shared_ptr<Buffer> TemporaryAt(const void* address) const;
  void FreeLater(uint32_t member, void* address);
  void Note(const Failure& failure);

  ObjectRef ReadPointer(const NativeType& type, Region place, const Surroundings& around, v1::Value& value);
  ObjectRef ReadFunction(const NativeType& type, Region place, v1::Value& value);
  ObjectRef Identify(Region memory, const NativeType& type, bool lent);
  ObjectRef CopyLent(Region memory, const NativeType& type);
  void Acquire(Object& object, const NativeType& type, void* declared);

  Session& session_;
  Outbound& outbound_;
  Purpose purpose_;
  Temporaries* temporaries_;
  uint32_t depth_ = 0;
  std::unique_ptr<Failure> failure_;
  // Each address, and the member that frees it; a container comes before its contents.
  std::vector<std::pair<void*, uint32_t>> frees_;
  // The copies that `FreeContentsLater` made.
  std::vector<std::shared_ptr<Buffer>> emptied_;
  std::vector<Tie> ties_;
  std::vector<Slot> slots_;
  std::vector<ObjectRef> lent_;
};

}  // namespace outrigger
