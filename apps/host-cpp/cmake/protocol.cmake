# The target `protocol`: the messages of Outrigger's protocol, and of gRPC's health and reflection services.
find_program(PROTOC protoc REQUIRED)

get_filename_component(specification ${PROJECT_SOURCE_DIR}/../../proto ABSOLUTE)
set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
file(GLOB_RECURSE schemas ${specification}/outrigger/*.proto ${PROJECT_SOURCE_DIR}/proto/*.proto)

set(outputs "")
foreach(schema IN LISTS schemas)
  string(REGEX REPLACE "^.*/proto/(.*)\\.proto$" "${generated}/\\1.pb" stem ${schema})
  list(APPEND outputs ${stem}.cc ${stem}.h)
endforeach()
# The Windows host links protobuf-lite, which has no descriptors.
set(cpp_out ${generated})
if(WIN32)
  set(cpp_out lite:${generated})
endif()
add_custom_command(
  OUTPUT ${outputs}
  COMMAND ${PROTOC} -I ${specification} -I ${PROJECT_SOURCE_DIR}/proto --cpp_out ${cpp_out} ${schemas}
  DEPENDS ${schemas}
  VERBATIM)

# The reflection service serves the schemas' descriptors, which protobuf-lite leaves out of generated code.
set(embed ${CMAKE_CURRENT_LIST_DIR}/embed-file.cmake)
add_custom_command(
  OUTPUT ${generated}/descriptor-set.h
  COMMAND ${PROTOC} -I ${specification} -I ${PROJECT_SOURCE_DIR}/proto --include_imports
    --descriptor_set_out ${generated}/descriptor-set.bin ${schemas}
  COMMAND ${CMAKE_COMMAND} -DINPUT=${generated}/descriptor-set.bin -DOUTPUT=${generated}/descriptor-set.h
    -DNAME=kDescriptorSet -P ${embed}
  DEPENDS ${schemas} ${embed}
  VERBATIM)
list(APPEND outputs ${generated}/descriptor-set.h)
add_custom_target(protocol-sources DEPENDS ${outputs})

add_library(protocol STATIC ${outputs})
add_dependencies(protocol protocol-sources)
target_include_directories(protocol SYSTEM PUBLIC ${generated} ${specification})
target_link_libraries(protocol PUBLIC dependencies)
if(WIN32)
  # Lite code has no file-local tables whose names would clash, so protobuf's headers are parsed only once.
  set_target_properties(protocol PROPERTIES UNITY_BUILD ON)
  target_compile_options(protocol PRIVATE -O1)
endif()
if(OUTRIGGER_SANITIZE)
  target_compile_options(protocol PRIVATE -O0)
endif()
