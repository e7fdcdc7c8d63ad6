#include "carriers/rpc/reflection-service.h"

#include <google/protobuf/descriptor.pb.h>

#include "grpc/reflection/v1/reflection.pb.h"

namespace outrigger {

namespace {

namespace reflection = grpc::reflection::v1;
using google::protobuf::FileDescriptor;

void AddWithImports(const FileDescriptor& file, std::vector<const FileDescriptor*>& files) {
  if (std::find(files.begin(), files.end(), &file) != files.end()) return;
  files.push_back(&file);
  for (int index = 0; index < file.dependency_count(); ++index) AddWithImports(*file.dependency(index), files);
}

void AnswerReflection(const reflection::ServerReflectionRequest& request,
                      reflection::ServerReflectionResponse& response) {
  if (request.has_list_services()) {
    for (const char* name : {"outrigger.v1.Host", "grpc.health.v1.Health", "grpc.reflection.v1.ServerReflection"}) {
      response.mutable_list_services_response()->add_service()->set_name(name);
    }
    return;
  }
  const auto& pool = *google::protobuf::DescriptorPool::generated_pool();
  const FileDescriptor* found = request.has_file_by_filename()
                                    ? pool.FindFileByName(request.file_by_filename())
                                    : pool.FindFileContainingSymbol(request.file_containing_symbol());
  if (found == nullptr) {
    response.mutable_error_response()->set_error_code(Status::kNotFound);
    response.mutable_error_response()->set_error_message("The host has no such file or symbol.");
    return;
  }
  std::vector<const FileDescriptor*> files;
  AddWithImports(*found, files);
  for (const FileDescriptor* file : files) {
    google::protobuf::FileDescriptorProto described;
    file->CopyTo(&described);
    file->CopyJsonNameTo(&described);
    response.mutable_file_descriptor_response()->add_file_descriptor_proto(described.SerializeAsString());
  }
}

class ReflectionHandler final : public RpcHandler {
 public:
  explicit ReflectionHandler(SendQueue& responses) : responses_(responses) {}

  void OnRequest(std::string_view bytes) override {
    reflection::ServerReflectionResponse response;
    Parse(bytes, *response.mutable_original_request());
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
