#pragma once

#include <array>
#include <vector>

#include "carriers/nghttp2/nghttp2-types.h"
#include "conversations.h"
#include "outrigger/v1/host.pb.h"

namespace outrigger::fuzz {

// Makes the frames of one connection's actions. It compresses headers as a real client does.
class RequestWriter {
 public:
  // `session` is the name that the host gave, if it has given one.
  std::vector<Frame> FramesOf(const Turn& turn, const std::string& session) {
    std::vector<Frame> frames;
    for (const auto& [kind, frame] : turn) {
      std::string& payload = frames.emplace_back(frame).payload;
      if (kind == Action::kRequest) payload = Headers(payload, kToken);
      if (kind == Action::kRequestWithoutToken) payload = Headers(payload, "wrong");
      if (kind == Action::kSubscribeMessage) payload.insert(0, NamingSession(session));
      if (kind == Action::kMessage || kind == Action::kSubscribeMessage)
        payload.insert(0, BigEndian(payload.size(), 5));
    }
    return frames;
  }

 private:
  static constexpr size_t kTableBytes = 4096;

  static std::string NamingSession(const std::string& session) {
    v1::SubscribeRequest request;
    request.set_session(session);
    return request.SerializeAsString();
  }

  std::string Headers(const std::string& path, const std::string& token) {
    const std::string authorization = "Bearer " + token;
    const std::array headers{
        HeaderField(":method", "POST"),
        HeaderField(":scheme", "http"),
        HeaderField(":authority", "localhost"),
        HeaderField(":path", path),
        HeaderField("content-type", "application/grpc"),
        HeaderField("te", "trailers"),
        HeaderField("authorization", authorization),
    };
    std::string block(nghttp2_hd_deflate_bound(deflater_.get(), headers.data(), headers.size()), '\0');
    const ssize_t size =
        nghttp2_hd_deflate_hd(deflater_.get(), OctetsOf(block), block.size(), headers.data(), headers.size());
    CheckNghttp2(size);
    return block.substr(0, size);
  }

  const Nghttp2Pointer<nghttp2_hd_deflater> deflater_ =
      MakeNghttp2(nghttp2_hd_deflate_del, nghttp2_hd_deflate_new, kTableBytes);
};

}  // namespace outrigger::fuzz
