#include "simulated-client.h"

#include "../text-format.h"

namespace outrigger::fuzz {

namespace {

constexpr std::string_view kMemoryName = "0123456789abcdef0123456789abcdef";

}  // namespace

// What the host's threads may still use after the client has gone.
struct SimulatedClient::Shared {
  explicit Shared(size_t bytes) : memory(bytes) {}

  template <typename Change>
  void Notify(std::condition_variable& waiter, const Change& change) {
    const std::lock_guard lock(mutex);
    change();
    waiter.notify_one();
  }

  std::vector<char> memory;
  std::mutex mutex;
  std::condition_variable host_wake;
  std::condition_variable client_wake;
  bool host_has_byte = false;
  bool client_has_byte = false;
  bool stream_has_wake = false;
  bool is_closed = false;
  bool is_accepted = false;
  std::optional<Status> status;
};

class SimulatedClient::Channel final : public SharedChannel {
 public:
  explicit Channel(std::shared_ptr<Shared> shared) : shared_(std::move(shared)) {}

  [[nodiscard]] void* memory() const override { return shared_->memory.data(); }

  bool Wait() override {
    std::unique_lock lock(shared_->mutex);
    shared_->host_wake.wait(lock, [this] { return shared_->host_has_byte || shared_->is_closed; });
    shared_->host_has_byte = false;
    return !shared_->is_closed;
  }

  void WakeClient() override {
    shared_->Notify(shared_->client_wake, [this] { shared_->client_has_byte = true; });
  }

  void Close() override {
    shared_->Notify(shared_->host_wake, [this] { shared_->is_closed = true; });
  }

 private:
  const std::shared_ptr<Shared> shared_;
};

// The host's side of the `Attach` stream.
class SimulatedClient::Responses final : public Carrier {
 public:
  explicit Responses(std::shared_ptr<Shared> shared) : shared_(std::move(shared)) {}

  void Add(const v1::HostMessage& message, const std::vector<Blob>& /*blobs*/) override {
    shared_->Notify(shared_->client_wake, [&] {
      if (message.has_wake()) shared_->stream_has_wake = true;
      if (message.has_shared()) shared_->is_accepted = message.shared().refusal().empty();
    });
  }
  void Flush() override {}
  void Finish(Status status) override {
    shared_->Notify(shared_->client_wake, [&] { shared_->status = std::move(status); });
  }
  [[nodiscard]] size_t backlog() const override { return 0; }

 private:
  const std::shared_ptr<Shared> shared_;
};

SimulatedClient::SimulatedClient(Library& library, SessionTable& sessions, uint32_t ring_bytes)
    : shared_(std::make_shared<Shared>(Layout::SizeFor(ring_bytes))),
      layout_(shared_->memory.data(), ring_bytes),
      reader_(layout_.to_client()) {
  Copy(shared_->memory.data(), kMemoryName.data(), kMemoryName.size());
  const auto open = [this](const auto&, size_t, bool) { return std::make_unique<Channel>(shared_); };
  // No file can be in this folder, so the host finds none to remove.
  stream_ = std::make_unique<AttachStream>(library, sessions, std::make_shared<Responses>(shared_), "/dev/null", open);

  static const std::string hello = EncodeText<v1::AttachRequest>(
      Concat("messages { hello { protocol_version: 1  digest: 'd'  memory_name: '", kMemoryName, "' } }"));
  v1::AttachRequest share;
  share.add_messages()->mutable_share()->set_ring_bytes(ring_bytes);
  stream_->OnRequest(hello);
  stream_->OnRequest(share.SerializeAsString());
  if (!shared_->is_accepted) throw std::logic_error("the host refuses to share memory");
}

std::string SimulatedClient::EncodeFrame(FrameHeader header, std::string_view content) {
  const uint64_t word = header.Encode();
  return std::string(BytesAt(&word, sizeof word)).append(content);
}

size_t SimulatedClient::Room() const {
  const Ring ring = layout_.to_host();
  return ring.bytes.size - std::min<size_t>(static_cast<uint32_t>(written_ - ring.read), ring.bytes.size);
}

bool SimulatedClient::TryWrite(std::string_view bytes) {
  if (bytes.size() > Room()) return false;
  const Ring ring = layout_.to_host();
  const Region rest = ring.bytes.After(written_ % ring.bytes.size);
  const size_t before_end = std::min(bytes.size(), rest.size);
  Copy(rest.address, bytes.data(), before_end);
  Copy(ring.bytes.address, Offset(bytes.data(), before_end), bytes.size() - before_end);
  written_ += bytes.size();
  ring.written = written_;
  return true;
}

bool SimulatedClient::Send(v1::FrameKind kind, std::string_view content, bool may_wait_for_library) {
  const std::string frame = EncodeFrame({static_cast<uint8_t>(kind), content.size()}, content);
  for (std::string_view rest = frame; !rest.empty();) {
    while (Room() < FrameHeader::kBytes) {
      if (status()) return false;
      layout_.to_host().writer_waits = 1;
      if (layout_.host_state() != v1::HOST_STATE_POLLING) RingHost();
      Sleep(v1::CLIENT_STATE_AWAITS_PIPE, [this] { return reader_.Read(*this) || Room() >= FrameHeader::kBytes; });
    }
    const std::string_view part = rest.substr(0, Room());
    if (TryWrite(part)) rest.remove_prefix(part.size());
    const uint32_t state = layout_.host_state();
    const bool can_wait = state == v1::HOST_STATE_BUSY && may_wait_for_library && rest.empty();
    if (state != v1::HOST_STATE_POLLING && !can_wait) RingHost();
  }
  return true;
}

void SimulatedClient::RingHost() {
  if (layout_.host_is_rung().exchange(1) != 0) return;
  shared_->Notify(shared_->host_wake, [this] { shared_->host_has_byte = true; });
}

std::optional<v1::HostMessage> SimulatedClient::Next(v1::ClientState sleep) {
  while (messages_.empty()) {
    const bool is_over = status().has_value();
    if (reader_.Read(*this)) continue;
    if (is_over) return std::nullopt;
    Sleep(sleep, [this] { return reader_.has_input(); });
  }
  v1::HostMessage message = std::move(messages_.front());
  messages_.pop_front();
  return message;
}

void SimulatedClient::SkipOutput() {
  const Ring ring = layout_.to_client();
  ring.read = ring.written.load();
  if (ring.writer_waits.exchange(0) != 0) OnRoomMade();
}

void SimulatedClient::Sleep(v1::ClientState sleep, const std::function<bool()>& is_ready) {
  layout_.client_state() = sleep;
  if (!is_ready()) {
    std::unique_lock lock(shared_->mutex);
    bool& is_rung = sleep == v1::CLIENT_STATE_AWAITS_PIPE ? shared_->client_has_byte : shared_->stream_has_wake;
    if (!shared_->client_wake.wait_for(lock, kHangTime, [&] { return is_rung || shared_->status; })) {
      throw std::logic_error("the host never rings");
    }
    is_rung = false;
  }
  layout_.client_state() = v1::CLIENT_STATE_UNSPECIFIED;
}

void SimulatedClient::OnBatch(std::string_view bytes) {
  v1::AttachResponse batch;
  if (!batch.ParseFromString(std::string(bytes))) throw std::logic_error("the host wrote a malformed batch");
  for (v1::HostMessage& message : *batch.mutable_messages()) messages_.push_back(std::move(message));
}

void SimulatedClient::OnRoomMade() {
  if (layout_.host_state() != v1::HOST_STATE_POLLING) RingHost();
}

std::optional<Status> SimulatedClient::status() const {
  const std::lock_guard lock(shared_->mutex);
  return shared_->status;
}

Region SimulatedClient::memory() const { return {shared_->memory.data(), shared_->memory.size()}; }

}  // namespace outrigger::fuzz
