# cmake -DFOLDER=<folder> -DJOBS=<count> -P build-once.cmake builds <folder>/outrigger-host, unless it is there.
# The client runs this on a platform that has no built host. Processes that start together share one build.
cmake_minimum_required(VERSION 3.18)

function(run_cmake)
  execute_process(COMMAND "${CMAKE_COMMAND}" ${ARGN} RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "The build is left in ${FOLDER}/build.")
  endif()
endfunction()

file(LOCK "${FOLDER}" DIRECTORY)
if(NOT EXISTS "${FOLDER}/outrigger-host")
  file(REMOVE_RECURSE "${FOLDER}/build")
  run_cmake(-S "${CMAKE_CURRENT_LIST_DIR}/.." -B "${FOLDER}/build" -DCMAKE_BUILD_TYPE=Release)
  run_cmake(--build "${FOLDER}/build" --target outrigger-host --parallel ${JOBS})
  file(RENAME "${FOLDER}/build/outrigger-host" "${FOLDER}/outrigger-host")
  file(REMOVE_RECURSE "${FOLDER}/build")
endif()
