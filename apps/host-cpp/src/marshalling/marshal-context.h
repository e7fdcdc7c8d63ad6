#pragma once

#include "library/library.h"
#include "marshalling/callback-registry.h"
#include "objects/handle-table.h"
#include "objects/object-table.h"

namespace outrigger {

// Ends objects together with their handles and event registrations.
class ObjectEnder {
 public:
  virtual ~ObjectEnder() = default;

  // Ends an object and everything that was borrowed from it. The client is told of each handle
  // that ends, except that it is not told of an object that it has disposed of itself. Those
  // messages wait in the carrier until its next flush.
  virtual void EndObject(const ObjectRef& object, EndReason reason) = 0;
};

// Tells the client's user of something doubtful.
class Advisor {
 public:
  virtual ~Advisor() = default;

  // Sends each text once.
  virtual void Warn(const std::string& text) = 0;
};

// All that encoders and decoders may use of one client's session.
struct MarshalContext {
  Library& library;
  const v1::Limits& limits;
  ObjectTable& objects;
  HandleTable& handles;
  CallbackRegistry& callbacks;
  ObjectEnder& ender;
  Advisor& advisor;
  // See `Hello.takes_echoes`.
  bool sends_echoes = false;
};

}  // namespace outrigger
