# The target `lint`: clang-format, and clang-tidy on the units that are compiled. It needs the `lint` preset.
file(GLOB_RECURSE own_files CONFIGURE_DEPENDS src/*.cpp src/*.h)
add_custom_target(lint COMMAND clang-format --dry-run --Werror ${own_files} VERBATIM)

list(TRANSFORM folders REPLACE ".+" "${PROJECT_BINARY_DIR}/CMakeFiles/outrigger-host.dir/Unity/unity_\\0_cxx.cxx" OUTPUT_VARIABLE units)
foreach(unit ${units} ${PROJECT_SOURCE_DIR}/src/main.cpp)
  get_filename_component(name ${unit} NAME_WE)
  add_custom_target(tidy-${name}
    COMMAND clang-tidy --quiet -p ${PROJECT_BINARY_DIR} --config-file ${PROJECT_SOURCE_DIR}/.clang-tidy ${unit}
    VERBATIM)
  add_dependencies(tidy-${name} protocol-sources)
  add_dependencies(lint tidy-${name})
endforeach()
