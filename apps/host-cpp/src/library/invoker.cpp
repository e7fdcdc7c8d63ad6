#include "library/invoker.h"

#include <algorithm>
#include <cerrno>

#include "library/aapcs64-abi.h"
#include "library/system-v-abi.h"
#include "platform/fork-guard.h"
#include "platform/process.h"
#include "values/failure.h"

namespace outrigger {
namespace {

std::unique_ptr<Abi> MakeAbi() {
  if (CurrentAbi() == PlatformAbi::kAapcs64) return std::make_unique<Aapcs64Abi>();
  return std::make_unique<SystemVAbi>();
}

// Applies C's default promotions to a variadic argument.
void* Promote(const NativeType& type, const void* value, Scratch& scratch) {
  void* promoted = scratch.Allocate(8, 8);
  if (type.number.family == NumberKind::kFloating) {
    Store<double>(promoted, Load<float>(value));
  } else {
    Store(promoted, LoadInteger(type.number, value));
  }
  return promoted;
}

// This is `noexcept` on purpose. An exception that escapes from a C function leaves the library in an
// unknown state, so it ends the host.
int CallAndReadErrno(ffi_cif* cif, void* function, void* result, void** pieces) noexcept {
  errno = 0;
  ffi_call(cif, FunctionAt<void()>(function), result, pieces);
  const int error_number = errno;
  ForkGuard::ExitIfChild();
  return error_number;
}

bool IsPassedAlike(const ffi_type* left, const ffi_type* right) {
  const auto floating = [](const ffi_type* type) { return type == &ffi_type_float || type == &ffi_type_double; };
  return left->size == right->size && floating(left) == floating(right);
}

}  // namespace

Invoker::Invoker(const NativeType& result, std::vector<const NativeType*> arguments, std::optional<size_t> fixed)
    : result_(result), arguments_(std::move(arguments)), abi_(MakeAbi()) {
  if (!result.complete) throw Failure::Invalid(Concat("the size of ", result.name(), " is not known"));
  ffi_type* returned = abi_->LowerResult(result);
  unsigned fixed_pieces = 0;
  for (size_t index = 0; index < arguments_.size(); ++index) {
    const bool variadic = fixed && index >= *fixed;
    AddArgument(index, variadic);
    if (!variadic) fixed_pieces = pieces_.size();
  }
  const unsigned count = pieces_.size();
  const ffi_status status =
      fixed ? ffi_prep_cif_var(&cif_, FFI_DEFAULT_ABI, fixed_pieces, count, returned, pieces_.data())
            : ffi_prep_cif(&cif_, FFI_DEFAULT_ABI, count, returned, pieces_.data());
  if (status != FFI_OK) throw Failure(v1::ERROR_CODE_UNAVAILABLE, "libffi cannot call a function of this signature");
}

void Invoker::AddArgument(size_t argument, bool variadic) {
  const NativeType* type = arguments_[argument];
  if (type != nullptr && (!type->complete || type->is_void || type->is_inline())) {
    throw Failure::Invalid(Concat(type->name(), " cannot be passed by value"));
  }
  const bool floating = type != nullptr && type->number.family == NumberKind::kFloating;
  const bool promoted = variadic && type != nullptr && type->number && type->size < (floating ? 8 : 4);
  std::vector<Abi::Piece> pieces;
  if (promoted) {
    pieces = {abi_->LowerScalar(floating ? &ffi_type_double : &ffi_type_sint32)};
  } else if (type == nullptr) {
    pieces = {abi_->LowerScalar(&ffi_type_pointer)};
  } else {
    pieces = abi_->LowerArgument(*type);
  }
  for (const Abi::Piece& piece : pieces) {
    pieces_.push_back(piece.type);
    sources_.push_back({argument, piece.offset, promoted});
  }
}

void* Invoker::Allocate(Scratch& scratch, const NativeType* type) {
  if (type == nullptr) return scratch.Allocate(sizeof(void*), alignof(void*));
  return scratch.Allocate(AlignUp(std::max<size_t>(type->size, 1), 8), std::max<size_t>(type->alignment, 8));
}

int Invoker::Call(void* function, std::span<void* const> arguments, void* result, Scratch& scratch) const {
  const std::span<void*> pieces = scratch.AllocateArray<void*>(pieces_.size());
  for (size_t index = 0; index < pieces.size(); ++index) {
    const Source& source = sources_[index];
    if (source.offset == Abi::kPadding) {
      pieces[index] = scratch.Allocate(pieces_[index]->size, 8);
    } else if (source.promoted) {
      pieces[index] = Promote(*arguments_[source.argument], arguments[source.argument], scratch);
    } else {
      pieces[index] = Offset(arguments[source.argument], source.offset);
    }
  }
  return CallAndReadErrno(&cif_, function, result, pieces.data());
}

std::span<void*> Invoker::Gather(void* const* pieces, Scratch& scratch) const {
  const std::span<void*> arguments = scratch.AllocateArray<void*>(arguments_.size());
  for (size_t index = 0; index < arguments.size(); ++index) arguments[index] = Allocate(scratch, arguments_[index]);
  const std::span given(pieces, pieces_.size());
  for (size_t index = 0; index < given.size(); ++index) {
    const Source& source = sources_[index];
    if (source.offset == Abi::kPadding) continue;
    void* whole = arguments[source.argument];
    if (source.promoted && pieces_[index] == &ffi_type_double) {
      Store(whole, static_cast<float>(Load<double>(given[index])));
    } else {
      Copy(Offset(whole, source.offset), given[index], pieces_[index]->size);
    }
  }
  return arguments;
}

void Invoker::Deliver(const void* result, void* destination) const {
  if (cif_.rtype == &ffi_type_void) return;
  if (result_.number && result_.number.family != NumberKind::kFloating) {
    // libffi expects a narrow integer to fill a whole register.
    Store(destination, LoadInteger(result_.number, result));
  } else {
    Copy(destination, result, cif_.rtype->size);
  }
}

bool Invoker::Matches(const Invoker& other) const {
  return IsPassedAlike(cif_.rtype, other.cif_.rtype) && std::ranges::equal(pieces_, other.pieces_, IsPassedAlike);
}

}  // namespace outrigger
