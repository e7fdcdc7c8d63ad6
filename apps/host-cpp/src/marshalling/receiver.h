#pragma once

#include "session/object.h"

namespace outrigger {

// The object that a member is used on. Both are null for a static member.
struct Receiver {
  ObjectRef object;
  // Of its part that is the member's class.
  void* address = nullptr;
};

}  // namespace outrigger
