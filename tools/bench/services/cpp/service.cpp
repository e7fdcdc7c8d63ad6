// The hand-written grpc++ service. Usage: service SOCKET. It exits at the end of its standard input.
#include <grpcpp/grpcpp.h>

#include <cstdio>
#include <cstdlib>
#include <string>

#include "bench.grpc.pb.h"
#include "bench.h"

namespace {

using bench::Number;
using grpc::ServerContext;
using grpc::Status;

// The library's callbacks take no user data, and run on the thread that called it.
thread_local grpc::ServerWriter<Number>* events;
thread_local grpc::ServerReaderWriter<Number, Number>* questions;

Number NumberOf(int32_t value) {
  Number number;
  number.set_value(value);
  return number;
}

class Service final : public bench::Functions::Service {
  Status Add(ServerContext*, const bench::Operands* request, Number* response) override {
    response->set_value(add(request->a(), request->b()));
    return Status::OK;
  }

  Status RaiseEvents(ServerContext*, const Number* count, grpc::ServerWriter<Number>* stream) override {
    events = stream;
    raise_events(count->value(), [](int32_t number) { events->Write(NumberOf(number)); });
    return Status::OK;
  }

  Status SumAnswers(ServerContext*, grpc::ServerReaderWriter<Number, Number>* stream) override {
    Number count;
    stream->Read(&count);
    questions = stream;
    const int32_t sum = sum_answers(count.value(), [](int32_t number) {
      Number answer;
      questions->Write(NumberOf(number));
      questions->Read(&answer);
      return answer.value();
    });
    stream->Write(NumberOf(sum));
    return Status::OK;
  }

  Status Checksum(ServerContext*, const bench::Bytes* request, bench::Hash* response) override {
    const std::string& data = request->data();
    response->set_value(checksum(reinterpret_cast<const uint8_t*>(data.data()), data.size()));
    return Status::OK;
  }

  Status Pattern(ServerContext*, const Number* length, bench::Bytes* response) override {
    response->set_data(pattern(length->value()), length->value());
    return Status::OK;
  }
};

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return EXIT_FAILURE;
  Service service;
  grpc::ServerBuilder builder;
  builder.AddListeningPort(std::string("unix:") + argv[1], grpc::InsecureServerCredentials());
  builder.SetMaxReceiveMessageSize(-1);
  builder.RegisterService(&service);
  const auto server = builder.BuildAndStart();
  if (!server) return EXIT_FAILURE;
  std::puts("ready");
  std::fflush(stdout);
  std::getchar();
  std::_Exit(EXIT_SUCCESS);
}
