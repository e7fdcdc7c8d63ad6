#include "fuzzed-library.h"

#include <array>
#include <atomic>
#include <cstring>
#include <cwchar>
#include <numeric>

#include "outrigger/v1/contract.pb.h"
#include "text-format.h"
#include "values/memory.h"

namespace outrigger::fuzz {

namespace {

// An empty file name makes the system's loader give the program itself. The comments give the indexes.
constexpr const char* kContract = R"(
  format_version: 1  name: "fuzzed"  digest: "d"  native { libraries: "" }
  types { primitive: PRIMITIVE_VOID }                                                                # 0
  types { primitive: PRIMITIVE_INT32 }                                                               # 1
  types { primitive: PRIMITIVE_UINT8 }                                                               # 2
  types { primitive: PRIMITIVE_UINT64 }                                                              # 3
  types { primitive: PRIMITIVE_FLOAT64 }                                                             # 4
  types { text { unit_size: 1  storage: STORAGE_POINTER } }                                          # 5
  types { text { unit_size: 4  storage: STORAGE_POINTER } }                                          # 6
  types { sequence { element: 2  storage: STORAGE_POINTER  length { parameter: 1 } } }               # 7
  types { sequence { element: 4  storage: STORAGE_POINTER  length { parameter: 1 }  writable: true } }  # 8
  types { class_type { name: "Point"  plain: true  layout { size: 16  alignment: 8 }                 # 9
                       fields { name: "x"  type: 4 }  fields { name: "y"  type: 4  bit_offset: 64 } } }
  types { cell { target: 1  nullable: true } }                                                       # 10
  types { function { parameters { type: 1 }  result: 1 } }                                           # 11
  types { function { parameters { type: 1 } } }                                                      # 12
  types { pointer { target: 9  constant: true } }                                                    # 13
  types { sequence { element: 2  storage: STORAGE_POINTER  length { parameter: 0 } } }               # 14

  members { symbol: "fuzzed_add"  signature { parameters { type: 1 }  parameters { type: 1 }  result: 1 } }  # 0
  members { symbol: "fuzzed_length"  signature { parameters { type: 5 }  result: 3 } }               # 1
  members { symbol: "fuzzed_echo_wide"  signature { parameters { type: 6 }  result: 6 } }            # 2
  members { symbol: "fuzzed_sum"                                                                     # 3
            signature { parameters { type: 7 }  parameters { type: 3  role: ROLE_LENGTH }  result: 3 } }
  members { symbol: "fuzzed_double"  signature { parameters { type: 8 }  parameters { type: 3 } } }  # 4
  members { symbol: "fuzzed_mirror"  signature { parameters { type: 9 }  result: 9 } }               # 5
  members { symbol: "fuzzed_invert"  signature { parameters { type: 10 } } }                         # 6
  members { symbol: "fuzzed_apply"                                                                   # 7
            signature { parameters { type: 11  lifetime { scope: SCOPE_CALL } }  result: 1 } }
  members { symbol: "fuzzed_count"  signature { parameters { type: 12  lifetime { scope: SCOPE_CALL } } } }  # 8
  members { symbol: "fuzzed_area"  signature { parameters { type: 13 }  result: 4 } }                # 9
  members { symbol: "fuzzed_zeros"  signature { parameters { type: 3 }  result: 14 } }               # 10
)";

struct Point {
  double x;
  double y;
};

std::atomic<uint64_t> library_calls = 0;
std::atomic<int> callbacks_running = 0;

// Counts a call, and says whether its pointer may be followed. A client may pass null, or a small sentinel.
template <typename Pointer>
bool CountCallWith(Pointer pointer) {
  constexpr intptr_t kLargestSentinel = 4096;
  ++library_calls;
  return std::abs(std::bit_cast<intptr_t>(pointer)) > kLargestSentinel;
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

int32_t fuzzed_add(int32_t left, int32_t right) {
  ++library_calls;
  return static_cast<int32_t>(int64_t{left} + right);
}

uint64_t fuzzed_length(const char* text) { return CountCallWith(text) ? std::strlen(text) : 0; }

const wchar_t* fuzzed_echo_wide(const wchar_t* text) { return CountCallWith(text) ? text : nullptr; }

uint64_t fuzzed_sum(const uint8_t* bytes, uint64_t count) {
  return CountCallWith(bytes) ? std::accumulate(bytes, bytes + count, uint64_t{0}) : 0;
}

void fuzzed_double(double* numbers, uint64_t count) {
  if (!CountCallWith(numbers)) return;
  for (uint64_t index = 0; index < count; ++index) Store(&numbers[index], Load<double>(&numbers[index]) * 2);
}

Point fuzzed_mirror(Point point) {
  ++library_calls;
  return {point.y, point.x};
}

void fuzzed_invert(int32_t* number) {
  if (CountCallWith(number)) Store(number, ~Load<int32_t>(number));
}

int32_t fuzzed_apply(int32_t (*function)(int32_t)) {
  if (!CountCallWith(function)) return 0;
  ++callbacks_running;
  const int32_t answer = function(10);
  --callbacks_running;
  return answer;
}

void fuzzed_count(void (*each)(int32_t)) {
  if (!CountCallWith(each)) return;
  ++callbacks_running;
  for (int32_t number = 0; number < 3; ++number) each(number);
  --callbacks_running;
}

double fuzzed_area(const Point* corner) {
  const Point point = CountCallWith(corner) ? Load<Point>(corner) : Point{};
  return point.x * point.y;
}

const uint8_t* fuzzed_zeros(uint64_t count) {
  static std::array<uint8_t, 300000> zeros{};
  ++library_calls;
  return count <= zeros.size() ? zeros.data() : nullptr;
}
}
#pragma GCC visibility pop

std::string EncodeFuzzedContract() { return EncodeText<v1::Contract>(kContract); }

uint64_t LibraryCalls() { return library_calls; }

bool IsLibraryCallingBack() { return callbacks_running > 0; }

}  // namespace outrigger::fuzz
