/* Preloaded into a program that GCC compiled, it times the OpenMP regions that have several
 * threads, and prints their total seconds on standard output as the program ends. */
#include <dlfcn.h>
#include <omp.h>
#include <stdio.h>

typedef void region_starter(void (*body)(void *), void *data, unsigned threads, unsigned flags);

region_starter GOMP_parallel;

static double seconds_in_regions;

void GOMP_parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags) {
    static _Thread_local region_starter *start;
    if (!start) {
        *(void **)&start = dlsym(RTLD_NEXT, "GOMP_parallel");
    }
    double began = omp_get_wtime();
    start(body, data, threads, flags);
    if (threads != 1 && !omp_in_parallel()) {
        seconds_in_regions += omp_get_wtime() - began;
    }
}

__attribute__((destructor)) static void report(void) {
    printf("%.6f\n", seconds_in_regions);
}
