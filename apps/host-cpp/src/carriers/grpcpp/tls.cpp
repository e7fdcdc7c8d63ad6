#include "carriers/grpcpp/tls.h"

#include <grpcpp/security/tls_credentials_options.h>
#include <openssl/pem.h>

#include <stdexcept>

#include "platform/file.h"
#include "values/concat.h"

namespace outrigger {

namespace {

using Certificate = std::unique_ptr<X509, decltype(&X509_free)>;
using PrivateKey = std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)>;

auto OpenPem(std::string_view pem) {
  return std::unique_ptr<BIO, decltype(&BIO_free)>(BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())), BIO_free);
}

Certificate ParseCertificate(std::string_view pem) {
  return {PEM_read_bio_X509(OpenPem(pem).get(), nullptr, nullptr, nullptr), X509_free};
}

std::string ReadCertificates(const std::string& path, std::string_view setting) {
  std::string pem = ReadSettingFile(path, setting);
  if (!ParseCertificate(pem)) throw std::runtime_error(Concat("--", setting, " ", path, " holds no PEM certificate"));
  return pem;
}

// Reads a key, and checks that it belongs to the certificate. gRPC would only say that it cannot listen.
std::string ReadKeyOf(const std::string& certificate, const std::string& path) {
  std::string pem = ReadSettingFile(path, "tls-key");
  const auto no_password = [](char*, int, int, void*) { return 0; };
  const PrivateKey key(PEM_read_bio_PrivateKey(OpenPem(pem).get(), nullptr, no_password, nullptr), EVP_PKEY_free);
  if (!key) throw std::runtime_error(Concat("--tls-key ", path, " holds no unencrypted PEM key"));
  if (X509_check_private_key(ParseCertificate(certificate).get(), key.get()) != 1) {
    throw std::runtime_error(Concat("--tls-key ", path, " is not the key of --tls-cert"));
  }
  return pem;
}

// Accepts exactly one certificate, whoever issued it and whatever name it has.
class PinnedVerifier final : public grpc::experimental::ExternalCertificateVerifier {
 public:
  explicit PinnedVerifier(const std::string& pem) : pinned_(ParseCertificate(pem)) {}

  bool Verify(grpc::experimental::TlsCustomVerificationCheckRequest* request,
              std::function<void(grpc::Status)> /*later*/, grpc::Status* verdict) override {
    const Certificate offered = ParseCertificate({request->peer_cert().data(), request->peer_cert().size()});
    if (!offered || X509_cmp(offered.get(), pinned_.get()) != 0) {
      *verdict = {grpc::StatusCode::UNAUTHENTICATED, "the host's certificate is not --tls-cert"};
    }
    return true;
  }

  void Cancel(grpc::experimental::TlsCustomVerificationCheckRequest* /*request*/) override {}

 private:
  const Certificate pinned_;
};

}  // namespace

std::shared_ptr<grpc::ServerCredentials> ServerCredentialsFor(const Settings& settings) {
  if (settings.tls_cert.empty() && settings.tls_key.empty() && settings.tls_client_ca.empty()) {
    return grpc::InsecureServerCredentials();
  }
  if (settings.tls_cert.empty() || settings.tls_key.empty()) {
    throw std::runtime_error("TLS needs both --tls-cert and --tls-key");
  }
  grpc::SslServerCredentialsOptions options;
  const std::string certificate = ReadCertificates(settings.tls_cert, "tls-cert");
  options.pem_key_cert_pairs.push_back({ReadKeyOf(certificate, settings.tls_key), certificate});
  if (!settings.tls_client_ca.empty()) {
    options.pem_root_certs = ReadCertificates(settings.tls_client_ca, "tls-client-ca");
    options.client_certificate_request = GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY;
  }
  return grpc::SslServerCredentials(options);
}

std::shared_ptr<grpc::ChannelCredentials> ProbeCredentialsFor(const Settings& settings) {
  namespace tls = grpc::experimental;
  if (settings.tls_cert.empty()) return grpc::InsecureChannelCredentials();
  const std::string certificate = ReadCertificates(settings.tls_cert, "tls-cert");
  tls::TlsChannelCredentialsOptions options;
  std::vector<tls::IdentityKeyCertPair> identity;
  if (!settings.tls_client_ca.empty()) {
    identity.push_back({ReadKeyOf(certificate, settings.tls_key), certificate});
    options.watch_identity_key_cert_pairs();
  }
  options.set_certificate_provider(std::make_shared<tls::StaticDataCertificateProvider>(certificate, identity));
  options.watch_root_certs();
  // The verifier below replaces the usual checks of the issuer and the name.
  options.set_verify_server_certs(false);
  options.set_check_call_host(false);
  options.set_certificate_verifier(tls::ExternalCertificateVerifier::Create<PinnedVerifier>(certificate));
  return tls::TlsCredentials(options);
}

}  // namespace outrigger
