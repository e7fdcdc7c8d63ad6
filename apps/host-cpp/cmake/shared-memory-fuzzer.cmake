# The target `fuzz-shared-memory`, which needs a sanitizer. It has the same library and mutator as `fuzz-nghttp2`.
file(GLOB ring_fuzzer_sources CONFIGURE_DEPENDS fuzz/shared-memory/*.cpp)
if(OUTRIGGER_SANITIZE AND ring_fuzzer_sources)
  add_executable(fuzz-shared-memory EXCLUDE_FROM_ALL ${ring_fuzzer_sources} fuzz/fuzzed-library.cpp fuzz/mutator.cpp)
  set_target_properties(fuzz-shared-memory PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(fuzz-shared-memory PRIVATE engine)
  target_precompile_headers(fuzz-shared-memory REUSE_FROM engine)
  target_link_options(fuzz-shared-memory PRIVATE -Wl,--export-dynamic-symbol=fuzzed_*)
endif()
