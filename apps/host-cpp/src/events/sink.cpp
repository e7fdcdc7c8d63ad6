#include "events/sink.h"

#include "marshalling/encoder.h"
#include "protocol/wire-format.h"

namespace outrigger {

Sink::~Sink() {
  subscription_->Seal(false);
  const auto client = this->client();
  // If the sink ends because its client has left, the library may still have its pointers.
  if (!client || client->ended()) Abandon();
}

std::optional<std::string> Sink::Invoke(const NativeCall& call) {
  const auto client = subscription_->is_open() ? this->client() : nullptr;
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
