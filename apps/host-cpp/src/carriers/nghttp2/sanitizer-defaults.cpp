// The sanitizers call these functions for their default options, so that a test run needs to set none.
// nghttp2 has no threads or locks of its own, so nothing has to be suppressed.

#ifdef __SANITIZE_THREAD__
extern "C" __attribute__((visibility("default"))) const char* __tsan_default_options() { return "halt_on_error=1"; }
#endif

#ifdef __SANITIZE_ADDRESS__
// The host refuses a value that the system has no memory for, and must get the chance to.
extern "C" __attribute__((visibility("default"))) const char* __asan_default_options() {
  return "allocator_may_return_null=1";
}
#endif
