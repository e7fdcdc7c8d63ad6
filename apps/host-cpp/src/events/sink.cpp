#include "events/sink.h"

#include "marshalling/reader.h"
#include "session/session.h"

namespace outrigger {

Sink::~Sink() {
  subscription_->Seal(false);
  const auto client = session();
  if (!client || client->ended()) Abandon();
}

std::optional<std::string> Sink::Hear(const NativeCall& call) {
  const auto client = subscription_->is_open() ? session() : nullptr;
  if (!client) return std::nullopt;
  try {
    Outbound outbound(client->handles);
    LocalMessage<v1::List> arguments;
    Reader reader(*client, outbound, Reader::Purpose::kItem);
    reader.ReadArguments(call.plan, call.arguments, *arguments->mutable_items());
    Subscription::Item item;
    AppendMessage(item.bytes, v1::SubscribeResponse::kItemsFieldNumber, *arguments, MeasureMessage(*arguments));
    outbound.ForgetNamed();
    if (!outbound.empty()) item.outbound = std::make_unique<Outbound>(std::move(outbound));
    subscription_->Push(std::move(item));
  } catch (const Failure& failure) {
    subscription_->Fail(failure);
  }
  return std::nullopt;
}

}  // namespace outrigger
