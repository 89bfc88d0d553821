/* Which vector kernels this build has and this CPU can run. */
#ifndef DGC_BASE_CPU_H
#define DGC_BASE_CPU_H

#include "config.h"

#include <stdbool.h>

#if DGC_VECTOR_KERNELS && defined(__x86_64__)
#define DGC_HAVE_AVX2 1
/* Only functions so marked use AVX2, so the rest of the library runs on any x86-64. */
#define DGC_AVX2 __attribute__((target("avx2,fma")))
#else
#define DGC_HAVE_AVX2 0
#define DGC_AVX2
#endif

#if DGC_VECTOR_KERNELS && defined(__aarch64__)
#define DGC_HAVE_NEON 1
#else
#define DGC_HAVE_NEON 0
#endif

/* For a kernel's body, which is compiled anew for each caller's constants and instruction set. */
#define DGC_INLINE static inline __attribute__((always_inline))

/* Compiles the inline function `body` twice, for any x86-64 and for AVX2, and defines `name`(),
 * which returns the dgc_task that suits this CPU. */
#define DGC_TASK_FOR_EACH_CPU(name, body)                                                          \
    static void name##_portable(const void *job, const dgc_block *block) {                         \
        body(job, block);                                                                          \
    }                                                                                              \
    DGC_AVX2 static void name##_avx2(const void *job, const dgc_block *block) {                    \
        body(job, block);                                                                          \
    }                                                                                              \
    static dgc_task *name(void) {                                                                  \
        return dgc_cpu_has_avx2() ? name##_avx2 : name##_portable;                                 \
    }

static inline bool dgc_cpu_has_avx2(void) {
#if DGC_HAVE_AVX2
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return false;
#endif
}

#endif
