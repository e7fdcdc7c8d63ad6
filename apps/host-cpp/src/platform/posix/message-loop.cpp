#include "platform/message-loop.h"

namespace outrigger {

std::unique_ptr<MessageLoop> MessageLoop::Create() { return nullptr; }

}  // namespace outrigger
