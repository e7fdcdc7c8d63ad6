# The target `dependencies`: grpc++, protobuf, libffi and all that they need, from archives where the system has them.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(PACKAGES REQUIRED grpc++ protobuf libffi)

set(archives "")
set(shared "")
list(REMOVE_DUPLICATES PACKAGES_STATIC_LIBRARIES)
foreach(name IN LISTS PACKAGES_STATIC_LIBRARIES)
  # The C library's own parts stay shared, since the loaded library uses them too.
  if(NOT name MATCHES "^(c|m|dl|rt|pthread|atomic)$")
    find_library(ARCHIVE_${name} NAMES lib${name}_pic.a lib${name}.a HINTS ${PACKAGES_STATIC_LIBRARY_DIRS})
  endif()
  if(ARCHIVE_${name})
    list(APPEND archives ${ARCHIVE_${name}})
  else()
    list(APPEND shared ${name})
  endif()
endforeach()

add_library(dependencies INTERFACE)
target_include_directories(dependencies SYSTEM INTERFACE ${PACKAGES_INCLUDE_DIRS})
target_link_directories(dependencies INTERFACE ${PACKAGES_STATIC_LIBRARY_DIRS})
target_link_libraries(dependencies INTERFACE
  -Wl,--start-group ${archives} -Wl,--end-group -Wl,--as-needed ${shared} Threads::Threads ${CMAKE_DL_LIBS})

# The licences of those archives, where Debian's packages supplied them. They refer to the Apache licence by its path.
set(licences "")
execute_process(COMMAND dpkg-query --search ${archives} OUTPUT_VARIABLE owners ERROR_QUIET)
string(REGEX MATCHALL "[^\n]+" owners "${owners}")
if(owners)
  list(TRANSFORM owners REPLACE ":.*" "")
  list(REMOVE_DUPLICATES owners)
  list(TRANSFORM owners REPLACE ".+" "/usr/share/doc/\\0/copyright")
  file(GLOB licences ${owners} /usr/share/common-licenses/Apache-2.0)
endif()
