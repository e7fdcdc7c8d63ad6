#pragma once

#include <optional>
#include <vector>

#include "marshalling/callback-registry.h"
#include "marshalling/object-array.h"
#include "marshalling/slot.h"
#include "marshalling/temporaries.h"
#include "objects/object.h"

namespace outrigger {

// How long the library may use something that it is given.
struct Lifetime {
  v1::Scope scope = v1::SCOPE_CALL;
  // For a scope that depends on an object, which of the call's objects that is.
  const v1::Party* party = &v1::Party::default_instance();
  // False if nothing says what the library does, so that it may have stored the address after all.
  bool is_stated = true;

  static Lifetime Of(const v1::Lifetime& lifetime) { return {lifetime.scope(), &lifetime.party()}; }

  // The lifetime that a text or sequence type gives to the memory of its elements.
  static Lifetime OfElements(const NativeType& type) {
    return Of(type.is_text() ? type.spec->text().lifetime() : type.spec->sequence().lifetime());
  }
};

// A buffer, an object or a function that the library is given a pointer to, but does not own.
struct Loan {
  // What must stay alive. If it is empty, the loan only says that the pointer at `origin` has been
  // overwritten.
  KeepAlive target;
  // Set if the target is a function.
  FunctionArgument* function = nullptr;
  Lifetime lifetime;
  // In a call, the index of the parameter that it came in. In a store, the byte offset of the
  // pointer that leads to it.
  size_t origin = 0;
};

// An object whose ownership passes from the client to the library.
struct OwnershipTransfer {
  ObjectRef object;
  // If the object came in a cell, these are the cell and the address that it held. The library has
  // taken the object only if it has changed the cell.
  const void* cell = nullptr;
  void* original_address = nullptr;
};

// A copy whose address the library is given, and may store.
struct StorableCopy {
  std::shared_ptr<Buffer> buffer;
  uint32_t parameter;
  // Whether it is the argument itself, and not something that the argument points to.
  bool is_outermost;
};

// Collects what decoding one message leaves for its caller to deal with.
struct DecodeContext {
  Temporaries temporaries;
  std::vector<Loan> loans;
  std::vector<StorableCopy> storable;
  // Whether the library sees the address of any copy for which no hint gives a lifetime.
  bool has_addresses = false;
  // The objects that the library is given to change, and so may store a pointer in.
  std::vector<Object*> changeable;
  // The memory from `$alloc` that it is given.
  std::vector<std::shared_ptr<Buffer>> allocations;
  std::vector<Slot> slots;
  std::vector<ObjectArray> writable_arrays;
  EchoSources echoes;
  std::vector<OwnershipTransfer> transfers;
  // Copies that the library takes ownership of, and will `free`.
  std::vector<std::shared_ptr<Buffer>> transferred_buffers;
  // The places that hold a `BSTR` which the callee may replace. Each is a cell's content.
  std::vector<void*> bstr_cells;

  // Gives up the `BSTR` that a place points to, if it is one of this message's copies.
  void DisownBstrAt(const void* place) {
    if (const auto copy = temporaries.Remove(Load<void*>(place))) copy->Disown();
  }
};

}  // namespace outrigger
