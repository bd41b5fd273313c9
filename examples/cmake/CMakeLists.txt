# cmake -B build --toolchain cc68k.cmake && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.21)
project(halves C ASM)

add_library(words STATIC swap.S)
add_executable(halves main.c)
target_link_libraries(halves words)

enable_testing()
add_test(NAME halves COMMAND halves)
