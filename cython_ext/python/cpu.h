// What this CPU can do, so that Python can choose how to run the networks.
#pragma once
#include <stdbool.h>

#if defined(__linux__) && defined(__x86_64__)
#include <cpuid.h>

static bool can_use_runner(void) {  // as setup.py builds it
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

static bool has_dot_products(void) {  // AVX-512 VNNI or AVX-VNNI
    unsigned a, b, c, d;
    return (__get_cpuid_count(7, 0, &a, &b, &c, &d) && c >> 11 & 1) ||
           (__get_cpuid_count(7, 1, &a, &b, &c, &d) && a >> 4 & 1);
}
#elif defined(__linux__) && defined(__aarch64__) && !defined(__ANDROID__)
#include <sys/auxv.h>

static bool can_use_runner(void) { return true; }
static bool has_dot_products(void) { return getauxval(AT_HWCAP) & HWCAP_ASIMDDP; }
#else
static bool can_use_runner(void) { return false; }
static bool has_dot_products(void) { return false; }
#endif
