#pragma once

#include "settings/settings.h"

namespace outrigger {

// Whether the host that has these settings says SERVING. Throws `std::runtime_error` if it does not answer.
bool AskHealth(const Settings& settings);

}  // namespace outrigger
