#include "marshalling/callback-arguments.h"

#include "marshalling/loans.h"
#include "marshalling/writer.h"
#include "platform/thread.h"

namespace outrigger {

namespace {

// What each function's last answer on one thread points to.
using AnswerMemory = std::unordered_map<const void*, std::vector<std::shared_ptr<Buffer>>>;

// Not `thread_local`, since a library may call back from a thread's destructors, after those have run.
AnswerMemory& AnswerMemoryOfThread() {
  static const ThreadLocalPointer current([](void* memory) { delete static_cast<AnswerMemory*>(memory); });
  if (current.get() == nullptr) current.set(new AnswerMemory);
  return *static_cast<AnswerMemory*>(current.get());
}

void ApplyUpdate(Writer& writer, const Slot& slot, const v1::Value& value) {
  if (slot.count) {
    const Writer::Elements elements = writer.CopyElements(*slot.type, value);
    if (elements.count != *slot.count)
      throw Failure::Expected(Concat(*slot.count, " elements"), Concat(elements.count));
    // The library may have said that it writes to memory which it only lets others read.
    return StoreChanges(slot.region.address, BytesAt(slot.region.address, slot.region.size), elements.buffer->bytes());
  }
  if (slot.type->is_flexible() && slot.region.size == kUnknownSize)
    throw Failure::Invalid("the size of the buffer is not known");
  const size_t size = slot.type->is_flexible() ? slot.region.size : slot.type->size;
  const auto copy = Buffer::CopyOf(BytesAt(slot.region.address, size));
  writer.Overwrite(*slot.type, value, copy->region());
  StoreChanges(slot.region.address, BytesAt(slot.region.address, size), copy->bytes());
}

}  // namespace

CallbackArguments::CallbackArguments(Session& session, const NativeCall& call, v1::Invoke& invoke)
    : session_(session),
      call_(call),
      outbound_(session.handles),
      reader_(session, outbound_, Reader::Purpose::kCallback) {
  reader_.ReadArguments(call.plan, call.arguments, *invoke.mutable_arguments());
  lent_ = reader_.TakeLent();
  for (const ObjectRef& object : lent_) invoke.add_lent()->set_id(session.handles.IdOf(*object));
}

CallbackArguments::~CallbackArguments() {
  for (const ObjectRef& object : lent_) session_.EndObject(object, Objects::Ending::kDisposed, false);
  if (!lent_.empty()) session_.carrier->Flush();
}

void CallbackArguments::Send(const v1::HostMessage& message) {
  MeasureMessage(message);
  session_.Send(message, outbound_.blobs);
  outbound_.Commit();
  outbound_.blobs.clear();
}

void CallbackArguments::Apply(Invocations::Answer& answer) {
  if (answer.attachments.refusal) throw Failure(*answer.attachments.refusal);
  Inbound inbound;
  Writer writer(session_, answer.attachments, inbound);
  const NativeType& result = call_.plan.result;
  const Surroundings around{&call_.plan, call_.arguments};
  // A shim holds the functions that it is given for as long as it needs them, but only once it has them.
  writer.BeginParameter(0, around, {v1::SCOPE_CLIENT}, {});
  try {
    if (!result.is_void) {
      std::memset(call_.result, 0, result.size);
      writer.Write(result, answer.reply->value(), {call_.result, result.size});
    }
    for (const v1::Update& update : answer.reply->updates()) {
      const std::vector<Slot>& slots = reader_.slots();
      if (update.slot() == 0 || update.slot() > slots.size())
        throw Failure::Invalid(Concat("the invocation has no slot ", update.slot()));
      ApplyUpdate(writer, slots[update.slot() - 1], update.value());
    }
  } catch (const Failure&) {
    // The updates that were made before may point to these.
    AnswerMemoryOfThread()[call_.function] = inbound.temporaries.Take();
    throw;
  }
  KeepAnswer(inbound);
}

void CallbackArguments::KeepAnswer(Inbound& inbound) {
  Loans loans(session_, inbound.loans);
  loans.Begin(nullptr);
  loans.Settle(0, {}, [](const v1::Party&) { return nullptr; });
  for (const auto& memory : inbound.given_memory) memory->Disown();
  for (const Gift& gift : inbound.gifts) session_.EndObject(gift.object, Objects::Ending::kTaken, true);
  if (!inbound.gifts.empty()) session_.carrier->Flush();
  auto memory = inbound.temporaries.Take();
  if (!memory.empty()) AnswerMemoryOfThread()[call_.function] = std::move(memory);
}

}  // namespace outrigger
