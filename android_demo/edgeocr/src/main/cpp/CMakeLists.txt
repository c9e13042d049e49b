# For Gradle and the NDK. android_demo/tools/common.sh builds the same library without them.
cmake_minimum_required(VERSION 3.22)
project(edgeocr C)

# PYTHON has Cython, and only writes the engine as plain C. None of its headers are used.
set(ENGINE ${CMAKE_CURRENT_SOURCE_DIR}/../../../../../cython_ext)
set(GENERATED ${CMAKE_CURRENT_BINARY_DIR}/engine)
file(GLOB_RECURSE ENGINE_SOURCES ${ENGINE}/engine/*.pxd ${ENGINE}/c/edgeocr.* ${ENGINE}/generate.py)
add_custom_command(
    OUTPUT ${GENERATED}/edgeocr.c
    COMMAND ${PYTHON} ${ENGINE}/generate.py ${GENERATED}
    DEPENDS ${ENGINE_SOURCES})

add_library(edgeocr SHARED bridge.c scanner.c ${ENGINE}/c/runner/runner.c ${GENERATED}/edgeocr.c)
target_include_directories(edgeocr PRIVATE ${ENGINE}/c)
target_compile_options(edgeocr PRIVATE -O3 -fwrapv -fno-math-errno -ffp-contract=off)
target_link_options(
    edgeocr PRIVATE -Wl,-z,max-page-size=16384
    -Wl,--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_libraries(edgeocr m)
