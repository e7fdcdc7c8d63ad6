# The target `dependencies` for Windows: protobuf-lite, nghttp2 and libffi, and the system's DLLs. Debian has no Windows
# builds of the first three. They are built from its source packages, once, into the user's cache.
include(${CMAKE_CURRENT_LIST_DIR}/debian-sources.cmake)
find_program(PROTOC protoc REQUIRED)

function(run_cmake)
  execute_process(COMMAND "${CMAKE_COMMAND}" ${ARGN} OUTPUT_VARIABLE output ERROR_VARIABLE output RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "${output}")
  endif()
endfunction()

# Builds the libraries and installs them in a folder, unless it is there. Builds that start together share the work.
function(build_libraries folder sources protobuf_version)
  file(LOCK "${folder}.lock" GUARD FUNCTION)
  if(EXISTS "${folder}")
    return()
  endif()

  fetch_debian_sources("${sources}" ${protobuf_version})
  message(STATUS "Building libffi, nghttp2 and protobuf-lite into ${folder}")
  set(work "${folder}.partial")
  cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
  file(REMOVE_RECURSE "${work}")
  run_cmake(-S "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/libraries" -B "${work}" -G "${CMAKE_GENERATOR}"
    "-DCMAKE_TOOLCHAIN_FILE=${CMAKE_CURRENT_FUNCTION_LIST_DIR}/toolchain.cmake"
    "-DWINDOWS_ARCHITECTURE=${WINDOWS_ARCHITECTURE}"
    "-DSOURCES=${sources}"
    "-DCMAKE_INSTALL_PREFIX=${work}/installed")
  run_cmake(--build "${work}" --target install --parallel ${cores})
  file(RENAME "${work}/installed" "${folder}")
  file(REMOVE_RECURSE "${work}")
endfunction()

# Gives the folder that has the built libraries. Its name has a hash of all that they depend on.
function(provide_libraries result)
  set(cache "$ENV{XDG_CACHE_HOME}")
  if(NOT cache)
    set(cache "$ENV{HOME}/.cache")
  endif()
  string(APPEND cache /outrigger/windows-libraries)

  # Generated code works only with the run-time library of the same version.
  execute_process(COMMAND ${PROTOC} --version OUTPUT_VARIABLE protoc_banner)
  string(REGEX MATCH "[0-9.]+" protobuf_version "${protoc_banner}")

  # The versions that apt offers are read from its local indexes, so a build that is cached needs no network.
  execute_process(
    COMMAND ${APT_CACHE} show --no-all-versions libffi-dev libnghttp2-dev libprotobuf-dev
    OUTPUT_VARIABLE records ERROR_QUIET)
  string(REGEX MATCHALL "\nVersion: [^\n]*" offered "${records}")
  string(SHA256 sources_key "${protobuf_version} ${offered}")
  string(SUBSTRING ${sources_key} 0 16 sources_key)

  set(recipe "${sources_key} ${CMAKE_CXX_COMPILER_VERSION}")
  foreach(file toolchain.cmake libraries/CMakeLists.txt libraries/fficonfig.h)
    file(SHA256 "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${file}" hash)
    string(APPEND recipe " ${hash}")
  endforeach()
  string(SHA256 build_key "${recipe}")
  string(SUBSTRING ${build_key} 0 16 build_key)

  set(folder "${cache}/${WINDOWS_ARCHITECTURE}-${build_key}")
  build_libraries("${folder}" "${cache}/sources-${sources_key}" ${protobuf_version})
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

provide_libraries(libraries)

# The licences of the three libraries, and of MinGW's start-up code and threads, which every program of its has in it.
file(GLOB licences "${libraries}/licences/*/*")
list(APPEND licences /usr/share/doc/mingw-w64-common/copyright)

add_library(dependencies INTERFACE)
target_include_directories(dependencies SYSTEM INTERFACE "${libraries}/include")
target_compile_definitions(dependencies INTERFACE NGHTTP2_STATICLIB FFI_STATIC_BUILD)
target_link_libraries(dependencies INTERFACE
  "${libraries}/lib/libprotobuf-lite.a" "${libraries}/lib/libnghttp2.a" "${libraries}/lib/libffi.a"
  ws2_32 ole32 oleaut32 user32 shell32 psapi bcrypt)
