#include "base/resources.h"

#include <ctype.h>
#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Beyond any machine, yet few enough for OpenMP to start without aborting. */
enum {
    MAX_THREADS = 1024
};

static double cpu_quota;

static void read_cpu_quota(void) {
    cpu_quota = dgc_cpu_quota();
}

int dgc_thread_count(int requested) {
    if (requested > 0) {
        return requested < MAX_THREADS ? requested : MAX_THREADS;
    }
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_cpu_quota);

    double threads = fmin(omp_get_max_threads(), fmin(omp_get_num_procs(), ceil(cpu_quota)));
    const char *slurm = getenv("SLURM_CPUS_PER_TASK");
    if (slurm && !getenv("OMP_NUM_THREADS")) {
        long cpus = strtol(slurm, NULL, 10);
        threads = cpus > 0 ? fmin(threads, (double)cpus) : threads;
    }
    return (int)fmax(threads, 1);
}

static void tighten(dgc_memory_limit *limit, double bytes, const char *source) {
    if (bytes > 0 && bytes < (double)limit->bytes) {
        *limit = (dgc_memory_limit){(uint64_t)bytes, source};
    }
}

static double process_limit(int resource) {
    struct rlimit limit;
    bool limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return limited ? (double)limit.rlim_cur : INFINITY;
}

double dgc_address_limit(void) {
    return process_limit(RLIMIT_AS);
}

double dgc_data_limit(void) {
    return process_limit(RLIMIT_DATA);
}

dgc_memory_limits dgc_find_memory_limits(void) {
    const dgc_memory_limit none = {INT64_MAX, "the address space"};
    dgc_memory_limits limits = {none, none, none};
    tighten(&limits.resident, (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE),
            "this machine's memory");
    tighten(&limits.resident, dgc_memory_quota(), "the cgroup's limit");
    tighten(&limits.mapped, dgc_address_limit(), "the address-space limit (ulimit -v)");
    tighten(&limits.data, dgc_data_limit(), "the data limit (ulimit -d)");
    return limits;
}

dgc_memory_limit dgc_find_memory_limit(void) {
    dgc_memory_limits limits = dgc_find_memory_limits();
    tighten(&limits.resident, (double)limits.mapped.bytes, limits.mapped.source);
    tighten(&limits.resident, (double)limits.data.bytes, limits.data.source);
    return limits.resident;
}

bool dgc_address_space_is_limited(void) {
    return isfinite(dgc_address_limit()) || isfinite(dgc_data_limit());
}

/* OMP_STACKSIZE is in KiB unless it names a unit. */
static double stack_bytes(void) {
    const char *setting = getenv("OMP_STACKSIZE");
    char *unit = NULL;
    long long amount = setting ? strtoll(setting, &unit, 10) : 0;
    if (amount > 0) {
        int letter = tolower((unsigned char)unit[strspn(unit, " ")]);
        return ldexp((double)amount, letter == 'b'   ? 0
                                     : letter == 'm' ? 20
                                     : letter == 'g' ? 30
                                                     : 10);
    }
    size_t bytes = 8 << 20;
    pthread_attr_t defaults;
    if (pthread_attr_init(&defaults) == 0) {
        pthread_attr_getstacksize(&defaults, &bytes);
        pthread_attr_destroy(&defaults);
    }
    return (double)bytes;
}

int dgc_start_threads(int threads) {
    static _Thread_local int running = 1; /* each caller has a pool of its own */
    if (threads <= running || !dgc_address_space_is_limited()) {
        return threads;
    }
    dgc_memory_use use = dgc_find_memory_use();
    double headroom = fmin(dgc_address_limit() - use.mapped, dgc_data_limit() - use.data);
    int fitting = (int)fmin(threads, running + fmax(headroom, 0) / (stack_bytes() + 0x1p20));
    int started = 0;
#pragma omp parallel num_threads(fitting) reduction(+ : started)
    started++;
    running = started > running ? started : running;
    return fitting;
}
