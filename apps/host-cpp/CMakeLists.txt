cmake_minimum_required(VERSION 3.18)
project(outrigger-host LANGUAGES CXX)

set(OUTRIGGER_SANITIZE "" CACHE STRING "Sanitizers to build with, as -fsanitize takes them")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# NDEBUG changes the layout of types in gRPC's headers, so it must be set as it was for the archives.
add_compile_definitions(NDEBUG)
add_compile_options(-ffunction-sections -fdata-sections)
set(CMAKE_CXX_FLAGS_RELEASE -O2)

include(cmake/dependencies.cmake)
include(cmake/protocol.cmake)

# Each folder is compiled as one unit, since parsing protobuf's headers costs more than our own code.
add_executable(outrigger-host src/main.cpp)
set_target_properties(outrigger-host PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set(folders startup transport session scheduling library values marshalling callbacks events)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS src/${folder}/*.cpp)
  target_sources(outrigger-host PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${folder})
endforeach()
target_include_directories(outrigger-host PRIVATE src)
target_precompile_headers(outrigger-host PRIVATE <outrigger/v1/host.pb.h> <condition_variable> <deque> <filesystem> <thread>)
target_compile_options(outrigger-host PRIVATE -Wall -Wextra -Wno-missing-field-initializers)
target_link_libraries(outrigger-host PRIVATE protocol dependencies)

# A library may bring its own zlib, OpenSSL or protobuf, and must never be bound to the host's.
target_link_options(outrigger-host PRIVATE -Wl,--exclude-libs,ALL -Wl,--gc-sections)

if(OUTRIGGER_SANITIZE)
  set(sanitize -fsanitize=${OUTRIGGER_SANITIZE} -fno-sanitize-recover=all)
  target_compile_options(outrigger-host PRIVATE ${sanitize} -O1 -g1 -fno-omit-frame-pointer)
  target_link_options(outrigger-host PRIVATE ${sanitize})
else()
  target_link_options(outrigger-host PRIVATE -static-libstdc++ -s)
endif()

include(cmake/lint.cmake)

# Puts the host where the client looks for it, in a folder that is named as Node names the platform.
set(architecture x64)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  set(architecture arm64)
endif()
set(shipped ${PROJECT_SOURCE_DIR}/dist/linux-${architecture})
add_custom_target(dist
  COMMAND ${CMAKE_COMMAND} -E make_directory ${shipped}
  # A host that is running keeps its file.
  COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:outrigger-host> ${shipped}/outrigger-host.new
  COMMAND ${CMAKE_COMMAND} -E rename ${shipped}/outrigger-host.new ${shipped}/outrigger-host
  DEPENDS outrigger-host
  VERBATIM)
