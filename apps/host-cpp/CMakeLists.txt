cmake_minimum_required(VERSION 3.18)
project(outrigger-host LANGUAGES CXX)

set(OUTRIGGER_SANITIZE "" CACHE STRING "Sanitizers to build with, as -fsanitize takes them")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

# NDEBUG changes the layout of types in gRPC's headers, so it must be set as it was for the archives.
add_compile_definitions(NDEBUG)
set(CMAKE_CXX_FLAGS_RELEASE -O2)

# Linux serves gRPC with grpc++. Windows serves it with nghttp2, which takes far less time to cross-build.
if(WIN32)
  set(platform_folder platform/windows)
  set(carrier_folder carriers/nghttp2)
  # A whole folder in one object file can have more sections than the usual format allows.
  add_compile_options(-Wa,-mbig-obj)
  include(cmake/windows/dependencies.cmake)
else()
  set(platform_folder platform/posix)
  set(carrier_folder carriers/grpcpp)
  add_compile_options(-fPIE -ffunction-sections -fdata-sections)
  include(cmake/dependencies.cmake)
endif()
include(cmake/protocol.cmake)

# How our own code is compiled and linked, in the host and in its unit tests.
add_library(own-options INTERFACE)
target_include_directories(own-options INTERFACE src)
target_compile_options(own-options INTERFACE -Wall -Wextra -Wno-missing-field-initializers)
target_link_libraries(own-options INTERFACE protocol dependencies)
if(OUTRIGGER_SANITIZE)
  set(sanitize -fsanitize=${OUTRIGGER_SANITIZE} -fno-sanitize-recover=all)
  target_compile_options(own-options INTERFACE ${sanitize} -O1 -g1 -fno-omit-frame-pointer)
  target_link_options(own-options INTERFACE ${sanitize})
endif()

# Adds the sources in some folders of `src` to a target, without their unit tests. Each folder is
# compiled as one unit, since parsing protobuf's headers costs more than compiling our own code.
function(add_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(folder IN LISTS ARGN)
    file(GLOB sources CONFIGURE_DEPENDS src/${folder}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "\\.test\\.cpp$")
    string(MAKE_C_IDENTIFIER ${folder} group)
    target_sources(${target} PRIVATE ${sources})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# The engine is everything that depends on neither a gRPC library nor the way that the host starts.
add_library(engine OBJECT)
add_folders(engine
  carriers/rpc carriers/shared-memory session events callbacks marshalling objects checking library scheduling protocol
  settings diagnostics values platform ${platform_folder})
target_link_libraries(engine PUBLIC own-options)
target_precompile_headers(engine PRIVATE <outrigger/v1/host.pb.h> <condition_variable> <deque> <filesystem> <thread>)

add_executable(outrigger-host src/main.cpp)
add_folders(outrigger-host startup ${carrier_folder})
target_link_libraries(outrigger-host PRIVATE engine)
target_precompile_headers(outrigger-host REUSE_FROM engine)

if(WIN32)
  # The host needs no DLL but the system's own, so it cannot clash with one that a library brings.
  target_link_options(outrigger-host PRIVATE -static -s -Wl,--gc-sections -Wl,--no-insert-timestamp)
  if(WINDOWS_ARCHITECTURE STREQUAL "ia32")
    # Many 32-bit DLLs go wrong with an address above 2 GiB.
    target_link_options(outrigger-host PRIVATE -Wl,--disable-large-address-aware)
  endif()
  include(cmake/windows/lint.cmake)
else()
  # A library may bring its own zlib, OpenSSL or protobuf, and must never be bound to the host's.
  target_link_options(outrigger-host PRIVATE -Wl,--exclude-libs,ALL -Wl,--gc-sections)
  if(NOT OUTRIGGER_SANITIZE)
    target_link_options(outrigger-host PRIVATE -static-libstdc++ -s)
  endif()
  include(cmake/allocator-hooks.cmake)
  include(cmake/nghttp2-on-linux.cmake)
  include(cmake/shared-memory-fuzzer.cmake)
  include(cmake/unit-tests.cmake)
  include(cmake/lint.cmake)
endif()

include(cmake/dist.cmake)
