#include <string_view>
#include <vector>

#include "platform/process.h"
#include "startup/host-process.h"
#include "startup/probe.h"

int main(int count, char** words) {
  const std::vector<std::string> command_line = outrigger::CommandLineArguments(count, words);
  std::vector<std::string_view> arguments(command_line.begin(), command_line.end());
  if (arguments.empty() || arguments.front() != "probe") outrigger::HostProcess::Run(arguments);
  arguments.erase(arguments.begin());
  return outrigger::Probe(arguments);
}
