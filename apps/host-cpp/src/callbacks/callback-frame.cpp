#include "callbacks/callback-frame.h"

#include <unordered_map>

#include "marshalling/decoder.h"
#include "marshalling/loan-keeper.h"
#include "platform/thread.h"

namespace outrigger {

namespace {

// For each function pointer, the memory that its latest answer on one thread points to. That stays
// valid until the same function answers again on the same thread.
using AnswerMemory = std::unordered_map<const void*, std::vector<std::shared_ptr<Buffer>>>;

AnswerMemory& AnswerMemoryOfThread() {
  // A `thread_local` would not do, because a library may call back while its thread is exiting.
  static const ThreadLocalPointer pointer([](void* memory) { delete static_cast<AnswerMemory*>(memory); });
  if (pointer.get() == nullptr) pointer.set(new AnswerMemory);
  return *static_cast<AnswerMemory*>(pointer.get());
}

// Writes the client's new value for one writable argument. Only the bytes that differ are written.
void ApplyUpdate(Decoder& decoder, const Slot& slot, const v1::Value& value) {
  if (slot.count) {
    const DecodedElements elements = decoder.DecodeElements(*slot.type, value);
    if (elements.count != *slot.count) {
      throw Failure::Expected(Concat(*slot.count, " elements"), Concat(elements.count));
    }
    // The memory may be read-only, even though the library declares it writable.
    return StoreChanges(slot.region.address, BytesAt(slot.region.address, slot.region.size), elements.buffer->bytes());
  }
  if (slot.type->is_flexible() && slot.region.size == kUnknownSize) {
    throw Failure::Invalid("the size of the buffer is not known");
  }
  const size_t size = slot.type->is_flexible() ? slot.region.size : slot.type->size;
  const auto copy = Buffer::CopyOf(BytesAt(slot.region.address, size));
  decoder.Overwrite(*slot.type, value, copy->region());
  StoreChanges(slot.region.address, BytesAt(slot.region.address, size), copy->bytes());
}

}  // namespace

CallbackFrame::CallbackFrame(ClientLink& client, const NativeCall& call, v1::Invoke& invoke)
    : client_(client),
      marshal_(client.marshal_context()),
      call_(call),
      encoding_(marshal_.handles),
      encoder_(marshal_, encoding_, EncodePurpose::kCallback) {
  encoder_.EncodeArguments(call.plan, call.arguments, *invoke.mutable_arguments());
  lent_ = encoder_.TakeLent();
  for (const ObjectRef& object : lent_) invoke.add_lent()->set_id(marshal_.handles.IdOf(*object));
}

CallbackFrame::~CallbackFrame() {
  for (const ObjectRef& object : lent_) marshal_.ender.EndObject(object, EndReason::kLoanEnded);
  if (!lent_.empty()) client_.Flush();
}

void CallbackFrame::Send(const v1::HostMessage& message) {
  MeasureMessage(message);
  client_.Send(message, encoding_.blobs);
  encoding_.Commit();
  encoding_.blobs.clear();
}

void CallbackFrame::ApplyAnswer(InvocationTable::Answer& answer, uint32_t in_progress) {
  if (answer.attachments.refusal) throw Failure(*answer.attachments.refusal);
  DecodeContext decoding;
  Decoder decoder(marshal_, answer.attachments, decoding);
  const NativeType& result = call_.plan.result;
  const LengthContext lengths{&call_.plan, call_.arguments};
  // A function in the answer lives until the client leaves. A shim would retain it, but only after
  // this invocation has returned, and by then nothing else would hold it.
  decoder.BeginParameter(0, lengths, {v1::SCOPE_CLIENT}, {.is_stated = false});
  try {
    if (!result.is_void) {
      std::memset(call_.result, 0, result.size);
      decoder.Decode(result, answer.reply->value(), {call_.result, result.size});
    }
    for (const v1::Update& update : answer.reply->updates()) {
      const std::vector<Slot>& slots = encoder_.slots();
      if (update.slot() == 0 || update.slot() > slots.size()) {
        throw Failure::Invalid(Concat("the invocation has no slot ", update.slot()));
      }
      const Slot& slot = slots[update.slot() - 1];
      ApplyUpdate(decoder, slot, update.value());
      if (slot.type->is_bstr() && !slot.count) decoding.DisownBstrAt(slot.region.address);
    }
    // By COM's rules, the library frees the strings that it is answered with.
    if (result.is_bstr()) decoding.DisownBstrAt(call_.result);
  } catch (const Failure&) {
    // The updates that have been applied already may point to these copies.
    AnswerMemoryOfThread()[call_.function] = decoding.temporaries.Take();
    throw;
  }
  KeepAnswerAlive(decoding, in_progress);
}

void CallbackFrame::KeepAnswerAlive(DecodeContext& decoding, uint32_t in_progress) {
  LoanKeeper loans(marshal_, decoding.loans);
  loans.BeforeCall(nullptr);
  loans.AfterSuccess(0, {}, [](const v1::Party&) { return nullptr; });
  for (const auto& buffer : decoding.transferred_buffers) buffer->Disown();
  for (const OwnershipTransfer& transfer : decoding.transfers) {
    marshal_.ender.EndObject(transfer.object, EndReason::kTaken);
  }
  if (!decoding.transfers.empty()) client_.Flush();
  auto memory = decoding.temporaries.Take();
  if (memory.empty()) return;
  if (decoding.has_addresses) client_.KeepDuringCall(in_progress, memory);
  AnswerMemoryOfThread()[call_.function] = std::move(memory);
}

}  // namespace outrigger
