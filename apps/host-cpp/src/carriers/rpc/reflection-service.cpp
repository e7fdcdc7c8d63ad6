#include "carriers/rpc/reflection-service.h"

#include "carriers/rpc/descriptor-index.h"
#include "descriptor-set.h"
#include "grpc/reflection/v1/reflection.pb.h"

namespace outrigger {

namespace {

namespace reflection = grpc::reflection::v1;

// The host's own schemas, which the build embeds. Never destroyed, since the server runs while the host exits.
const DescriptorIndex& HostSchemas() {
  static const auto* const index = new DescriptorIndex(std::string(kDescriptorSet));
  return *index;
}

void AnswerReflection(const reflection::ServerReflectionRequest& request,
                      reflection::ServerReflectionResponse& response) {
  if (request.has_list_services()) {
    for (const char* name : {"outrigger.v1.Host", "grpc.health.v1.Health", "grpc.reflection.v1.ServerReflection"}) {
      response.mutable_list_services_response()->add_service()->set_name(name);
    }
    return;
  }
  const DescriptorIndex& schemas = HostSchemas();
  const auto* found = request.has_file_by_filename() ? schemas.FindFile(request.file_by_filename())
                                                     : schemas.FindSymbol(request.file_containing_symbol());
  if (found == nullptr) {
    response.mutable_error_response()->set_error_code(Status::kNotFound);
    response.mutable_error_response()->set_error_message("The host has no such file or symbol.");
    return;
  }
  for (const auto* file : schemas.WithImports(*found)) {
    response.mutable_file_descriptor_response()->add_file_descriptor_proto(file->descriptor);
  }
}

class ReflectionHandler final : public RpcHandler {
 public:
  explicit ReflectionHandler(SendQueue& responses) : responses_(responses) {}

  void OnRequest(std::string_view bytes) override {
    reflection::ServerReflectionResponse response;
    ParseRequest(bytes, *response.mutable_original_request());
    response.set_valid_host(response.original_request().host());
    AnswerReflection(response.original_request(), response);
    responses_.Send(response.SerializeAsString());
  }

  void OnHalfClose() override { responses_.Finish({}); }

 private:
  SendQueue& responses_;
};

}  // namespace

std::unique_ptr<RpcHandler> ReflectionHandlerFor(const std::string& method, SendQueue& responses) {
  const bool known = method == "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo" ||
                     method == "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";
  return known ? std::make_unique<ReflectionHandler>(responses) : nullptr;
}

}  // namespace outrigger
