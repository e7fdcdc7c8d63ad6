#include "carriers/rpc/descriptor-index.h"

#include <doctest/doctest.h>
#include <google/protobuf/descriptor.pb.h>

#include "descriptor-set.h"
#include "outrigger/v1/host.pb.h"

namespace outrigger {
namespace {

std::string NameOfSchema(const DescriptorIndex::File* file) {
  google::protobuf::FileDescriptorProto described;
  if (file != nullptr) described.ParseFromString(file->descriptor);
  return described.name();
}

TEST_CASE("the index finds each message, field and enumerator in the file that protobuf says it is in") {
  const DescriptorIndex index{std::string(kDescriptorSet)};
  const auto check = [&](const auto* symbol) {
    CHECK(NameOfSchema(index.FindSymbol(symbol->full_name())) == symbol->file()->name());
  };
  for (const auto* file : {v1::Call::descriptor()->file(), v1::Value::descriptor()->file()}) {
    for (int at = 0; at < file->message_type_count(); ++at) {
      check(file->message_type(at));
      if (file->message_type(at)->field_count() > 0) check(file->message_type(at)->field(0));
    }
    for (int at = 0; at < file->enum_type_count(); ++at) check(file->enum_type(at)->value(0));
  }
  CHECK(NameOfSchema(index.FindSymbol("grpc.health.v1.Health.Watch")) == "grpc/health/v1/health.proto");
  CHECK(NameOfSchema(index.FindSymbol("grpc.health.v1.HealthCheckResponse.SERVING")) == "grpc/health/v1/health.proto");
  CHECK(index.FindSymbol("outrigger.v1.Missing") == nullptr);
  CHECK(index.FindFile("missing.proto") == nullptr);
}

TEST_CASE("a file comes before its imports") {
  const DescriptorIndex index{std::string(kDescriptorSet)};
  std::string names;
  for (const auto* file : index.WithImports(*index.FindFile("outrigger/v1/host.proto")))
    names += NameOfSchema(file) + " ";
  CHECK(names ==
        "outrigger/v1/host.proto outrigger/v1/contract.proto outrigger/v1/shared_memory.proto "
        "outrigger/v1/value.proto ");
}

}  // namespace
}  // namespace outrigger
