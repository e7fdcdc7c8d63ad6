# Cross-compiles for Windows with Debian's MinGW. WINDOWS_ARCHITECTURE is x64 or ia32, as Node names them.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES WINDOWS_ARCHITECTURE)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

if(WINDOWS_ARCHITECTURE STREQUAL "x64")
  set(CMAKE_SYSTEM_PROCESSOR x86_64)
elseif(WINDOWS_ARCHITECTURE STREQUAL "ia32")
  set(CMAKE_SYSTEM_PROCESSOR i686)
  # The x87 unit rounds differently from the other hosts, so SSE is used in its place. SSE needs a stack that is
  # aligned to 16 bytes, and a DLL that calls back aligns it only to 4.
  set(CMAKE_C_FLAGS_INIT "-msse2 -mfpmath=sse -mstackrealign")
  set(CMAKE_CXX_FLAGS_INIT "${CMAKE_C_FLAGS_INIT}")
else()
  message(FATAL_ERROR "WINDOWS_ARCHITECTURE must be x64 or ia32, and it is '${WINDOWS_ARCHITECTURE}'.")
endif()

# Only the variant with POSIX threads has std::thread.
set(CMAKE_C_COMPILER ${CMAKE_SYSTEM_PROCESSOR}-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER ${CMAKE_SYSTEM_PROCESSOR}-w64-mingw32-g++-posix)
set(CMAKE_RC_COMPILER ${CMAKE_SYSTEM_PROCESSOR}-w64-mingw32-windres)
