cmake_minimum_required(VERSION 3.20)
project(bench C CXX)
set(CMAKE_CXX_STANDARD 20)
add_compile_options(-Wall -Wextra)

add_library(bench SHARED ../library/c/bench.c)
target_include_directories(bench PUBLIC ../library/c)

add_executable(echo echo/echo.c)
target_link_libraries(echo bench)

# The service is linked as the host is: from the same archives, with unused sections dropped, and stripped.
include(../../../apps/host-cpp/cmake/dependencies.cmake)
find_program(GRPC_PLUGIN grpc_cpp_plugin REQUIRED)
add_custom_command(
  OUTPUT bench.pb.cc bench.grpc.pb.cc
  COMMAND protoc -I${CMAKE_SOURCE_DIR} --cpp_out=. --grpc_out=. --plugin=protoc-gen-grpc=${GRPC_PLUGIN} bench.proto
  DEPENDS bench.proto)
add_executable(service cpp/service.cpp bench.pb.cc bench.grpc.pb.cc)
target_include_directories(service SYSTEM PRIVATE ${CMAKE_BINARY_DIR})
target_compile_options(service PRIVATE -ffunction-sections -fdata-sections)
target_link_libraries(service bench dependencies)
target_link_options(service PRIVATE -Wl,--exclude-libs,ALL -Wl,--gc-sections -static-libstdc++ -s)
