#include <string_view>
#include <vector>

#include "startup/host-process.h"
#include "startup/probe.h"

int main(int count, char** words) {
  std::vector<std::string_view> arguments(words + 1, words + count);
  if (arguments.empty() || arguments.front() != "probe") outrigger::HostProcess::Run(arguments);
  arguments.erase(arguments.begin());
  return outrigger::Probe(arguments);
}
