# The target `dist` puts the host where the client looks for it, in a folder that is named as Node names the platform.
if(WIN32)
  set(platform win32-${WINDOWS_ARCHITECTURE})
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  set(platform linux-arm64)
else()
  set(platform linux-x64)
endif()
set(shipped ${PROJECT_SOURCE_DIR}/dist/${platform})
set(program ${shipped}/outrigger-host${CMAKE_EXECUTABLE_SUFFIX})

add_custom_target(dist
  COMMAND ${CMAKE_COMMAND} -E make_directory ${shipped}
  # A host that is running keeps its file.
  COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:outrigger-host> ${program}.new
  COMMAND ${CMAKE_COMMAND} -E rename ${program}.new ${program}
  DEPENDS outrigger-host
  VERBATIM)

# The host is linked statically, so the licences of what is in it travel with it. Each is in a folder of its library's name.
if(licences)
  set(notices ${PROJECT_BINARY_DIR}/THIRD-PARTY-NOTICES.txt)
  file(WRITE ${notices}
    "This program contains the libraries below. It also contains GCC's run-time libraries, under the GCC Runtime\n"
    "Library Exception.\n")
  foreach(licence IN LISTS licences)
    get_filename_component(folder ${licence} DIRECTORY)
    get_filename_component(library ${folder} NAME)
    file(READ ${licence} text)
    file(APPEND ${notices} "\n======== ${library} ========\n\n${text}")
  endforeach()
  add_custom_command(TARGET dist POST_BUILD COMMAND ${CMAKE_COMMAND} -E copy ${notices} ${shipped} VERBATIM)
endif()
