#pragma once

#include "marshalling/inbound.h"
#include "marshalling/lengths.h"
#include "session/session.h"

namespace outrigger {

// Writes a client's values as native ones, and notes in `Inbound` what those point to. Methods throw
// `Failure` for a value that does not fit. Its parts are in writer.cpp and writer-*.cpp.
class Writer {
 public:
  // Elements that were given for something that has a `Length`.
  struct Extent {
    const NativeType* type;
    // `kUnknownSize` for memory whose end the host does not know.
    size_t count;
    // How many the library may be told of. Null has no limit, and text has its terminator.
    size_t room;
    // Whether a zero follows, so that a negative length is harmless.
    bool terminated;
    size_t origin;
  };

  // Elements in a copy of their own.
  struct Elements {
    std::shared_ptr<Buffer> buffer;
    size_t count;
  };

  Writer(Session& session, Attachments& attachments, Inbound& inbound) : session_(session), attachments_(attachments), inbound_(inbound) {}

  // What follows is for this parameter of a call.
  void BeginParameter(size_t index, const Surroundings& call, Term callbacks, Term memory);
  // What follows is stored in this memory, so each loan's origin is an offset in it.
  void BeginStore(Region memory);

  // `place` is zeroed.
  void Write(const NativeType& type, const v1::Value& value, Region place);
  // `place` holds a value already. Of a class, only the record's entries change.
  void Overwrite(const NativeType& type, const v1::Value& value, Region place);
  // From a list or a bulk.
  Elements CopyElements(const NativeType& element, const v1::Value& value);

  // The bytes that a value needs: more than its type's size if it ends in a flexible array.
  size_t SizeFor(const NativeType& type, const v1::Value& value);

  // Throws if the length reaches past the elements.
  void CheckExtent(const Extent& extent, const Surroundings& around);

  // Those whose length is a matter of the call, and so can only be checked when all of it is written.
  [[nodiscard]] const std::vector<Extent>& extents() const { return extents_; }
  // The first object in the current parameter, or null.
  [[nodiscard]] const ObjectRef& subject() const { return subject_; }

 private:
  // Changes the term while it lives.
  class TermGuard {
   public:
    TermGuard(Writer& writer, Term term) : writer_(writer), outer_(writer.term_) {
      if (term.scope != v1::SCOPE_UNSPECIFIED) writer.term_ = term;
    }
    TermGuard(const TermGuard&) = delete;
    TermGuard& operator=(const TermGuard&) = delete;
    ~TermGuard() { writer_.term_ = outer_; }

   private:
    Writer& writer_;
    Term outer_;
  };

  void WriteParts(const NativeType& type, const v1::Value& value, Region place);
  void WriteMap(const NativeType& type, const v1::Value& value, Region place);
  void WriteChoice(const NativeType& type, const v1::Value& value, Region place);
  void WriteFunction(const NativeType& type, const v1::Value& value, Region place);
  void* CopyValue(const NativeType& type, const v1::Value& value);
  void* Lend(std::shared_ptr<Buffer> buffer);
  void NoteOverwritten(const NativeType& type, Region place);

  void WriteElements(const NativeType& type, const v1::Value& value, Region place);
  Elements CopyText(const NativeType& type, const v1::Value& value);
  std::shared_ptr<Buffer> TakeBulk(const v1::Bulk& bulk);
  size_t BytesBound(const NativeType& type, const v1::Value& value);
  void AddSlot(const NativeType& element, const v1::Value& value, const Elements& elements);
  void AddExtent(const NativeType& type, size_t count, size_t room, bool terminated);

  void WritePointer(const NativeType& type, const v1::Value& value, Region place);
  void WriteObject(const NativeType& type, const v1::Value& value, Region place);
  void WriteCopy(const NativeType& type, const v1::Value& value, Region place);
  void WriteCell(const NativeType& type, const v1::Value& value, Region place);
  std::shared_ptr<Buffer> CopyCell(const NativeType& target, const v1::Cell& cell, bool returns);
  size_t CapacityOf(const NativeType& type, const v1::Value& content);
  Region Resolve(const ObjectRef& object, const NativeType& expected);
  Region LendHandle(const v1::Value& value, const NativeType& expected);

  void WriteRecord(const NativeType& type, const v1::Value& value, Region place, bool fresh);
  void WriteField(const NativeType& type, size_t index, const v1::Value& value, Region place, bool fresh);
  void SettleLengths(const NativeType& type, Region place, const std::vector<bool>& present, size_t first_extent);

  Session& session_;
  Attachments& attachments_;
  Inbound& inbound_;
  Surroundings call_;
  Region stored_{nullptr, 0};
  size_t origin_ = 0;
  Term term_;
  Term callback_term_{v1::SCOPE_UNSPECIFIED};
  uint32_t depth_ = 0;
  std::vector<Extent> extents_;
  ObjectRef subject_;
};

// An integer that stands for an address, such as `(void*)-1`. False if the value is no integer.
bool WriteSentinel(const v1::Value& value, void* place);

}  // namespace outrigger
