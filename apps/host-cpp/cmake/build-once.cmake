# cmake -DFOLDER=<folder> -DJOBS=<count> -P build-once.cmake builds <folder>/outrigger-host, unless it is there.
# With -DWINDOWS_ARCHITECTURE=<x64 or ia32>, it cross-builds <folder>/outrigger-host.exe.
# The client runs this when the package has no built host. Processes that start together share one build.
cmake_minimum_required(VERSION 3.18)

function(run_cmake)
  execute_process(COMMAND "${CMAKE_COMMAND}" ${ARGN} RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "The build is left in ${FOLDER}/build.")
  endif()
endfunction()

set(program outrigger-host)
set(options -DCMAKE_BUILD_TYPE=Release)
if(WINDOWS_ARCHITECTURE)
  set(program outrigger-host.exe)
  list(APPEND options
    "-DCMAKE_TOOLCHAIN_FILE=${CMAKE_CURRENT_LIST_DIR}/windows/toolchain.cmake"
    "-DWINDOWS_ARCHITECTURE=${WINDOWS_ARCHITECTURE}")
endif()

file(LOCK "${FOLDER}" DIRECTORY)
if(NOT EXISTS "${FOLDER}/${program}")
  file(REMOVE_RECURSE "${FOLDER}/build")
  run_cmake(-S "${CMAKE_CURRENT_LIST_DIR}/.." -B "${FOLDER}/build" ${options})
  run_cmake(--build "${FOLDER}/build" --target outrigger-host --parallel ${JOBS})
  file(RENAME "${FOLDER}/build/${program}" "${FOLDER}/${program}")
  file(REMOVE_RECURSE "${FOLDER}/build")
endif()
