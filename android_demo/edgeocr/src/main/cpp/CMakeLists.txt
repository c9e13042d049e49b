# For Gradle and the NDK. android_demo/tools/common.sh builds the same library without them.
cmake_minimum_required(VERSION 3.22)
project(edgeocr C)

# PYTHON is the host's, with Cython installed. Only its headers are used, and nothing of it is linked.
set(CORE ${CMAKE_CURRENT_SOURCE_DIR}/../../../../../cython_ext)
file(GLOB CORE_SOURCES ${CORE}/*.pxd ${CORE}/embedded/core.pyx)
execute_process(
    COMMAND ${PYTHON} -c "import sysconfig; print(sysconfig.get_path('include'))"
    OUTPUT_VARIABLE PYTHON_HEADERS OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
add_custom_command(
    OUTPUT core.c core.h
    COMMAND ${PYTHON} -m cython -3 -X cdivision=True -I ${CORE} ${CORE}/embedded/core.pyx -o core.c
    DEPENDS ${CORE_SOURCES})

add_library(edgeocr SHARED bridge.c frames.c lines.c network.c ${CMAKE_CURRENT_BINARY_DIR}/core.c)
target_include_directories(
    edgeocr PRIVATE ${CMAKE_CURRENT_BINARY_DIR} ${PYTHON_HEADERS} ${ONNXRUNTIME}/headers)
target_compile_options(
    edgeocr PRIVATE -O3 -DNDEBUG -fwrapv -fno-math-errno -ffp-contract=off
    -ffunction-sections -fdata-sections)
target_link_options(
    edgeocr PRIVATE -Wl,--gc-sections -Wl,-z,max-page-size=16384
    -Wl,--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
# An imported library is one that Gradle also packages.
add_library(onnxruntime SHARED IMPORTED)
set_target_properties(
    onnxruntime PROPERTIES IMPORTED_LOCATION ${ONNXRUNTIME}/jni/${ANDROID_ABI}/libonnxruntime.so)
target_link_libraries(edgeocr onnxruntime m)
