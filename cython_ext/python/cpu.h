// What this CPU can do, so that Python can choose how to run the networks.
#pragma once
#include <stdbool.h>

#if defined(__linux__) && defined(__x86_64__)
#include <cpuid.h>

static bool can_use_runner(void) {  // as setup.py builds it
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

// It has a kernel for AVX-512 VNNI, but none for the AVX-VNNI that other CPUs have in its place.
static bool runner_is_quicker(void) {
    unsigned a, b, c, d;
    bool has_avx_vnni = __get_cpuid_count(7, 1, &a, &b, &c, &d) && a >> 4 & 1;
    return __builtin_cpu_supports("avx512vnni") || !has_avx_vnni;
}
#elif defined(__linux__) && defined(__aarch64__) && !defined(__ANDROID__)
#include <sys/auxv.h>

static bool can_use_runner(void) { return true; }
static bool runner_is_quicker(void) { return !(getauxval(AT_HWCAP) & HWCAP_ASIMDDP); }
#else
static bool can_use_runner(void) { return false; }
static bool runner_is_quicker(void) { return false; }
#endif
