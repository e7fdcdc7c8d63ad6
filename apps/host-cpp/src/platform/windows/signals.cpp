#include "platform/signals.h"

namespace outrigger {

void BlockProcessSignals() {}
void AcceptProcessSignals() {}
void BecomeLibraryMainThread() {}
bool ForwardToLibraryThread(int /*number*/) { return false; }

}  // namespace outrigger
