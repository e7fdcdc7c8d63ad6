// The sanitizers call these functions for their default options, so that a test run needs to set none.

#ifdef __SANITIZE_THREAD__
// gRPC's archives are not instrumented, so their own ordering is invisible. Our code is called from the
// completion queue's loop and not from inside gRPC, so a race in it has no frame that matches these. The
// last two are gRPC's socket functions.
extern "C" __attribute__((visibility("default"))) const char* __tsan_default_suppressions() {
  return "race:grpc_\nrace:grpc::\nrace:gpr_\nrace:absl::\nrace:tcp_send\nrace:tcp_do_read\n";
}

// What gRPC does through libc, such as copying a string on one of its threads, is reported without gRPC's
// frames, so no suppression can tell it from ours. Accesses inside libc are therefore left out for both.
extern "C" __attribute__((visibility("default"))) const char* __tsan_default_options() {
  return "halt_on_error=1:ignore_interceptors_accesses=1";
}
#endif

#ifdef __SANITIZE_ADDRESS__
// The host refuses a value that the system has no memory for, and must get the chance to.
extern "C" __attribute__((visibility("default"))) const char* __asan_default_options() {
  return "allocator_may_return_null=1";
}
#endif
