#include "settings/setting-source.h"

#include <charconv>
#include <stdexcept>

#include "platform/process.h"
#include "values/concat.h"

namespace outrigger {

SettingSource::SettingSource(std::span<const std::string_view> arguments) {
  for (size_t index = 0; index < arguments.size(); ++index) {
    const std::string_view word = arguments[index];
    if (!word.starts_with("--")) throw std::runtime_error(Concat("expected a flag such as --listen, but got ", word));
    // A flag is `--name=value`, `--name value`, or for a switch just `--name`.
    const size_t equals = word.find('=');
    std::string& value = flags_[std::string(word.substr(0, equals).substr(2))];
    if (equals != std::string_view::npos) {
      value = word.substr(equals + 1);
    } else if (index + 1 < arguments.size() && !arguments[index + 1].starts_with("--")) {
      value = arguments[++index];
    } else if (word == "--insecure" || word == "--supervised") {
      value = "true";
    } else {
      throw std::runtime_error(Concat(word, " needs a value"));
    }
  }
}

std::string SettingSource::Text(const std::string& name) {
  if (auto flag = flags_.extract(name)) return flag.mapped();
  std::string variable = "OUTRIGGER_";
  for (const char letter : name) variable += letter == '-' ? '_' : static_cast<char>(std::toupper(letter));
  return ReadEnvironment(variable);
}

bool SettingSource::Switch(const std::string& name) {
  const std::string text = Text(name);
  if (text == "true" || text == "1") return true;
  if (text.empty() || text == "false" || text == "0") return false;
  throw std::runtime_error(Concat("--", name, " must be true or false, but is ", text));
}

uint64_t SettingSource::Number(const std::string& name, uint64_t fallback, uint64_t least, uint64_t most) {
  const std::string text = Text(name);
  if (text.empty()) return fallback;
  uint64_t number = 0;
  const char* end = std::to_address(text.end());
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error == std::errc() && stop == end && number >= least && number <= most) return number;
  throw std::runtime_error(Concat("--", name, " must be an integer from ", least, " to ", most, ", but is ", text));
}

void SettingSource::RejectUnknownFlags() const {
  if (!flags_.empty()) throw std::runtime_error(Concat("unknown flag --", flags_.begin()->first));
}

}  // namespace outrigger
