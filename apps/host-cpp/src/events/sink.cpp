#include "events/sink.h"

#include "marshalling/encoder.h"
#include "protocol/wire-format.h"

namespace outrigger {

namespace {

// Encodes the arguments of a plan that takes only numbers, without an `Encoder` or an arena.
Subscription::Item ItemOfNumbers(const NativeCall& call) {
  const LengthContext arguments{&call.plan, call.arguments};
  std::string list;
  v1::Value value;
  for (size_t index = 0; index < call.plan.parameters.size(); ++index) {
    EncodeNumber(call.plan.parameters[index]->number, arguments.argument(index), value);
    AppendMessage(list, v1::List::kItemsFieldNumber, value, value.ByteSizeLong());
  }
  Subscription::Item item;
  AppendFieldHead(item.bytes, v1::SubscribeResponse::kItemsFieldNumber, list.size());
  item.bytes += list;
  return item;
}

}  // namespace

Sink::~Sink() {
  subscription_->Seal(false);
  const auto client = this->client();
  // If the sink ends because its client has left, the library may still have its pointers.
  if (!client || client->ended()) Abandon();
}

std::optional<std::string> Sink::Invoke(const NativeCall& call) {
  if (!subscription_->is_open()) return std::nullopt;
  if (call.plan.takes_only_numbers) {
    subscription_->Push(ItemOfNumbers(call));
    return std::nullopt;
  }
  const auto client = this->client();
  if (!client) return std::nullopt;
  try {
    const MarshalContext& marshal = client->marshal_context();
    EncodeContext encoding(marshal.handles);
    LocalMessage<v1::List> arguments;
    Encoder encoder(marshal, encoding, EncodePurpose::kEvent);
    encoder.EncodeArguments(call.plan, call.arguments, *arguments->mutable_items());
    Subscription::Item item;
    AppendMessage(item.bytes, v1::SubscribeResponse::kItemsFieldNumber, *arguments, MeasureMessage(*arguments));
    // The item may wait in the queue for longer than a callback that it names should live.
    encoding.DropCallbacks();
    if (!encoding.empty()) item.encoding = std::make_unique<EncodeContext>(std::move(encoding));
    subscription_->Push(std::move(item));
  } catch (const Failure& failure) {
    subscription_->Fail(failure);
  }
  return std::nullopt;
}

}  // namespace outrigger
