#include "checking/finding.h"

#include "values/concat.h"

namespace outrigger {

namespace {

const char* NameOfKind(Provenance::Kind kind) {
  switch (kind) {
    case Provenance::Kind::kAllocation: return "allocation";
    case Provenance::Kind::kStored: return "stored";
    case Provenance::Kind::kAnswer: return "answer";
    default: return "argument";
  }
}

// Each of these writes one key with a comma before it, or nothing if its value is not known.

std::string SiteEntry(const char* key, Site site) {
  if (site.member == kNoIndex) return "";
  const std::string parameter = site.parameter == kNoIndex ? "" : Concat(R"(,"parameter":)", site.parameter);
  return Concat(",\"", key, R"(":{"member":)", site.member, parameter, "}");
}

std::string ActivityEntry(const char* key, Activity activity) {
  if (activity.member == kNoIndex) return "";
  const char* by_host = activity.releasing == nullptr ? "false" : "true";
  return Concat(",\"", key, R"(":{"member":)", activity.member, R"(,"byHost":)", by_host, "}");
}

std::string NumberEntry(const char* key, std::optional<size_t> number) {
  return number ? Concat(",\"", key, "\":", *number) : "";
}

}  // namespace

std::string Finding::ToJson() const {
  return Concat(R"({"kind":")", kind, R"(","memory":")", memory, "\"", SiteEntry("at", at), NumberEntry("bytes", bytes),
                NumberEntry("count", count), NumberEntry("offset", offset), ActivityEntry("during", during),
                ActivityEntry("first", first), SiteEntry("passed", passed), "}\n");
}

Finding FindingFor(const char* kind, const Provenance& provenance, size_t size) {
  return {.kind = kind,
          .memory = NameOfKind(provenance.kind),
          .at = provenance.site,
          .bytes = size,
          .during = ActivityScope::Current()};
}

}  // namespace outrigger
