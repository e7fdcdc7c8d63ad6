#include "library/invoker.h"

#include <algorithm>

#include "library/landing.h"
#include "platform/fork-guard.h"
#include "scheduling/jump-safe.h"
#include "values/failure.h"

namespace outrigger {
namespace {

bool IsFloating(const NativeType& type) { return type.number.family == NumberKind::kFloating; }

// Applies C's default promotions to a variadic argument.
void* Promote(const NativeType& type, const void* value, Scratch& scratch) {
  void* promoted = scratch.Allocate(8, 8);
  if (IsFloating(type)) {
    Store<double>(promoted, Load<float>(value));
  } else {
    Store(promoted, LoadInteger(type.number, value));
  }
  return promoted;
}

// Returns a place that holds this address.
void* ReferenceTo(void* address, Scratch& scratch) {
  void* place = Invoker::Allocate(scratch, nullptr);
  Store(place, address);
  return place;
}

// Returns nothing if a callback abandoned the call.
//
// This is `noexcept` on purpose. An exception that escapes from a C function leaves the library in an
// unknown state, so it ends the host.
std::optional<ErrorCodes> CallLibrary(ffi_cif* cif, void* function, void* result, void** pieces,
                                      const ErrorCodes& before) noexcept {
  Landing landing;
  Landing::innermost = &landing;
  if (setjmp(landing.target) != 0) return std::nullopt;
  WriteErrorCodes(before);
  ffi_call(cif, FunctionAt<void()>(function), result, pieces);
  return ReadErrorCodes();
}

bool IsPassedAlike(const ffi_type* left, const ffi_type* right) {
  const auto floating = [](const ffi_type* type) { return type == &ffi_type_float || type == &ffi_type_double; };
  return left->size == right->size && floating(left) == floating(right);
}

}  // namespace

Invoker::Invoker(std::unique_ptr<Abi> abi, const NativeType& result, std::vector<const NativeType*> arguments,
                 std::optional<size_t> fixed)
    : result_(result), arguments_(std::move(arguments)), abi_(std::move(abi)) {
  if (!result.complete) throw Failure::Invalid(Concat("the size of ", result.name(), " is not known"));
  ffi_type* returned = abi_->LowerResult(result);
  if (abi_->result_address()) sources_.push_back({*abi_->result_address(), kResult});
  unsigned fixed_pieces = sources_.size();
  for (size_t index = 0; index < arguments_.size(); ++index) {
    const bool variadic = fixed && index >= *fixed;
    AddArgument(index, variadic);
    if (!variadic) fixed_pieces = sources_.size();
  }
  PutRegisterPiecesFirst();

  for (const Source& source : sources_) types_.push_back(source.piece.type);
  const unsigned count = types_.size();
  const ffi_status status =
      fixed ? ffi_prep_cif_var(&cif_, abi_->convention(), fixed_pieces, count, returned, types_.data())
            : ffi_prep_cif(&cif_, abi_->convention(), count, returned, types_.data());
  if (status != FFI_OK) throw Failure(v1::ERROR_CODE_UNAVAILABLE, "libffi cannot call a function of this signature");
}

void Invoker::AddArgument(size_t argument, bool variadic) {
  const NativeType* type = arguments_[argument];
  if (type != nullptr && (!type->complete || type->is_void || type->is_inline())) {
    throw Failure::Invalid(Concat(type->name(), " cannot be passed by value"));
  }
  const bool floating = type != nullptr && IsFloating(*type);
  const bool promoted = variadic && type != nullptr && type->number && type->size < (floating ? 8 : 4);
  std::vector<Abi::Piece> pieces;
  if (promoted) {
    pieces = {abi_->LowerScalar(floating ? &ffi_type_double : &ffi_type_sint32)};
  } else if (type == nullptr) {
    pieces = {abi_->LowerScalar(&ffi_type_pointer)};
  } else {
    pieces = abi_->LowerArgument(*type);
  }
  for (const Abi::Piece& piece : pieces) sources_.push_back({piece, argument, promoted});
}

// libffi gives a convention's registers to the first pieces that fit. So the pieces that belong in them
// go first, and filler takes any register that is left over.
void Invoker::PutRegisterPiecesFirst() {
  const auto is_leading = [](const Source& source) { return source.piece.leading; };
  const auto first_other = std::stable_partition(sources_.begin(), sources_.end(), is_leading);
  const size_t unused = abi_->leading_registers() - (first_other - sources_.begin());
  sources_.insert(first_other, unused, {{&ffi_type_pointer, Abi::kPadding}, 0});
}

void* Invoker::Allocate(Scratch& scratch, const NativeType* type) {
  if (type == nullptr) return scratch.Allocate(8, 8);
  // 64-bit Windows wants a value that is passed by reference aligned to 16 bytes.
  const size_t least_alignment = type->size > 8 ? 16 : 8;
  return scratch.Allocate(AlignUp(std::max<size_t>(type->size, 1), 8), std::max(type->alignment, least_alignment));
}

void* Invoker::ValueOf(const Source& source, std::span<void* const> arguments, void* result, Scratch& scratch) const {
  if (source.piece.offset == Abi::kPadding) return scratch.Allocate(source.piece.type->size, 8);
  if (source.argument == kResult) return ReferenceTo(result, scratch);
  void* argument = arguments[source.argument];
  if (source.promoted) return Promote(*arguments_[source.argument], argument, scratch);
  if (!source.piece.by_reference) return Offset(argument, source.piece.offset);
  // The callee may overwrite what it is given, and the host may read the argument after the call.
  const NativeType& type = *arguments_[source.argument];
  void* copy = Allocate(scratch, &type);
  Copy(copy, argument, type.size);
  return ReferenceTo(copy, scratch);
}

ErrorCodes Invoker::Call(void* function, std::span<void* const> arguments, void* result, Scratch& scratch,
                         ErrorCodes before) const {
  const std::span<void*> pieces = scratch.AllocateArray<void*>(sources_.size());
  for (size_t index = 0; index < pieces.size(); ++index)
    pieces[index] = ValueOf(sources_[index], arguments, result, scratch);
  // A function that is given its result's address only returns that address again.
  void* returned = abi_->result_address() ? Allocate(scratch, nullptr) : result;
  Landing* const outer = Landing::innermost;
  const uint64_t mark = JumpSafeNode::Mark();
  const std::optional<ErrorCodes> after = CallLibrary(&cif_, function, returned, pieces.data(), before);
  ForkGuard::ExitIfChild();
  Landing::innermost = outer;
  JumpSafeNode::EndSkippedSince(mark);
  // A callback that was skipped has put back the landing that it found.
  Landing::innermost = outer;
  if (!after) throw Failure(v1::ERROR_CODE_LIBRARY, "The call was abandoned, since a callback failed.");
  return *after;
}

std::span<void*> Invoker::Gather(void* const* pieces, Scratch& scratch) const {
  const std::span<void*> arguments = scratch.AllocateArray<void*>(arguments_.size());
  for (size_t index = 0; index < arguments.size(); ++index) arguments[index] = Allocate(scratch, arguments_[index]);
  const std::span given(pieces, sources_.size());
  for (size_t index = 0; index < given.size(); ++index) {
    const auto& [piece, argument, promoted] = sources_[index];
    if (piece.offset == Abi::kPadding || argument == kResult) continue;
    void* whole = arguments[argument];
    if (piece.by_reference) {
      Copy(whole, Load<void*>(given[index]), arguments_[argument]->size);
    } else if (promoted && IsFloating(*arguments_[argument])) {
      Store(whole, static_cast<float>(Load<double>(given[index])));
    } else {
      Copy(Offset(whole, piece.offset), given[index], piece.type->size);
    }
  }
  return arguments;
}

void Invoker::Deliver(const void* result, void* const* pieces, void* destination) const {
  if (cif_.rtype == &ffi_type_void) return;
  if (abi_->result_address()) {
    const auto position = std::ranges::find(sources_, kResult, &Source::argument) - sources_.begin();
    void* address = Load<void*>(std::span(pieces, sources_.size())[position]);
    Copy(address, result, result_.size);
    Store(destination, address);
  } else if (result_.number && !IsFloating(result_)) {
    // libffi expects a narrow integer to fill a whole register.
    Store(destination, LoadInteger(result_.number, result));
  } else {
    Copy(destination, result, cif_.rtype->size);
  }
}

bool Invoker::Matches(const Invoker& other) const {
  return cif_.abi == other.cif_.abi && IsPassedAlike(cif_.rtype, other.cif_.rtype) &&
         std::ranges::equal(types_, other.types_, IsPassedAlike);
}

}  // namespace outrigger
