#pragma once

#include "objects/object.h"

namespace outrigger {

// The object on which a member is used, which C++ calls `this`. A static member has an empty one.
struct Receiver {
  ObjectRef object;
  // The address of the part of the object that belongs to the member's class.
  void* address = nullptr;
};

}  // namespace outrigger
