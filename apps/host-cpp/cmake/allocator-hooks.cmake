# The small library that a checking host preloads, so as to see every allocation. It is embedded in the host, which
# therefore stays one file.
add_library(allocator-hooks MODULE src/platform/posix/preload/allocator.cpp)
target_include_directories(allocator-hooks PRIVATE src)
target_compile_options(allocator-hooks PRIVATE -O2 -Wall -Wextra -fno-exceptions -fno-builtin)
target_link_options(allocator-hooks PRIVATE -s -Wl,--as-needed)

add_custom_command(
  OUTPUT ${generated}/allocator-hooks-image.h
  COMMAND ${CMAKE_COMMAND} -DINPUT=$<TARGET_FILE:allocator-hooks> -DOUTPUT=${generated}/allocator-hooks-image.h
    -DNAME=kAllocatorHooksImage -P ${embed}
  DEPENDS allocator-hooks ${embed}
  VERBATIM)
add_custom_target(allocator-hooks-image DEPENDS ${generated}/allocator-hooks-image.h)
add_dependencies(engine allocator-hooks-image)
