# The Windows hosts' gRPC server, built for Linux so that the sanitizers can run it. These targets are only for tests.
# They need libnghttp2-dev, and are never built by default.
add_library(nghttp2-carrier OBJECT EXCLUDE_FROM_ALL)
add_folders(nghttp2-carrier carriers/nghttp2)
target_link_libraries(nghttp2-carrier PUBLIC own-options nghttp2)
target_precompile_headers(nghttp2-carrier REUSE_FROM engine)

add_executable(outrigger-host-nghttp2 EXCLUDE_FROM_ALL src/main.cpp)
add_folders(outrigger-host-nghttp2 startup)
target_link_libraries(outrigger-host-nghttp2 PRIVATE engine nghttp2-carrier)
target_precompile_headers(outrigger-host-nghttp2 REUSE_FROM engine)
target_link_options(outrigger-host-nghttp2 PRIVATE -Wl,--exclude-libs,ALL -Wl,--gc-sections)

# The fuzzer needs a sanitizer to see most faults. It exports the functions of the library that it calls.
file(GLOB fuzzer_sources CONFIGURE_DEPENDS fuzz/*.cpp)
if(OUTRIGGER_SANITIZE AND fuzzer_sources)
  add_executable(fuzz-nghttp2 EXCLUDE_FROM_ALL ${fuzzer_sources})
  set_target_properties(fuzz-nghttp2 PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(fuzz-nghttp2 PRIVATE engine nghttp2-carrier)
  target_precompile_headers(fuzz-nghttp2 REUSE_FROM engine)
  target_link_options(fuzz-nghttp2 PRIVATE -Wl,--export-dynamic-symbol=fuzzed_*)
endif()
