#include "spectral/eigen/long_call.h"

#include "base/team.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    LEAST_ORDER = 200, /* ARPACK then takes about a tenth of a second to restart */
    NANOSECONDS_A_LOOK = 20000000
};

/* There is one at most, since the lock is held to begin it. */
static struct {
    pthread_mutex_t mutex;
    pthread_cond_t ended;
    bool is_running;
    bool is_left;
    void (*run)(void *arguments);
    void *arguments;
    int threads;
    dgc_pool pools[2];
} call_state = {PTHREAD_MUTEX_INITIALIZER, .ended = PTHREAD_COND_INITIALIZER};

static void *work(void *unused) {
    dgc_blas_adopt_thread(call_state.threads);
    call_state.run(call_state.arguments);
    pthread_mutex_lock(&call_state.mutex);
    if (call_state.is_left) {
        dgc_free(call_state.arguments);
        dgc_pool_close(&call_state.pools[0]);
        dgc_pool_close(&call_state.pools[1]);
    }
    call_state.is_running = call_state.is_left = false;
    pthread_cond_broadcast(&call_state.ended);
    pthread_mutex_unlock(&call_state.mutex);
    return unused;
}

static bool ends_soon(void) {
    const long second = 1000000000;
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + NANOSECONDS_A_LOOK) / second;
    until.tv_nsec = (until.tv_nsec + NANOSECONDS_A_LOOK) % second;
    pthread_mutex_lock(&call_state.mutex);
    if (call_state.is_running) {
        pthread_cond_timedwait(&call_state.ended, &call_state.mutex, &until);
    }
    bool has_ended = !call_state.is_running;
    pthread_mutex_unlock(&call_state.mutex);
    return has_ended;
}

bool dgc_await_long_call(dgc_context *ctx) {
    for (;;) {
        double is_running = !ends_soon();
        if (!dgc_team_max(ctx, &is_running, 1)) {
            return false;
        }
        if (is_running == 0 || !dgc_keep_going(ctx)) {
            return is_running == 0;
        }
    }
}

bool dgc_has_left_a_call(void) {
    pthread_mutex_lock(&call_state.mutex);
    bool is_left = call_state.is_left;
    pthread_mutex_unlock(&call_state.mutex);
    return is_left;
}

void dgc_outlast_left_call(void) {
    while (dgc_has_left_a_call() && !ends_soon()) {
    }
}

/* A child process has no such thread. */
static void forget_in_child(void) {
    pthread_mutex_init(&call_state.mutex, NULL);
    pthread_cond_init(&call_state.ended, NULL);
    call_state.is_running = call_state.is_left = false;
}

/* BLAS unmaps its buffers at exit, under the feet of a call that still runs. */
static void watch_process(void) {
    (void)atexit(dgc_outlast_left_call);
    pthread_atfork(NULL, NULL, forget_in_child);
}

/* Returns false if the call has ended meanwhile. */
static bool leave_behind(const dgc_long_call *call) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_process);
    pthread_mutex_lock(&call_state.mutex);
    bool is_left = call_state.is_left = call_state.is_running;
    for (size_t i = 0; is_left && i < 2 && call->pools[i]; i++) {
        call_state.pools[i] = *call->pools[i];
        *call->pools[i] = dgc_pool_open(call->pools[i]->ctx);
    }
    pthread_mutex_unlock(&call_state.mutex);
    return is_left;
}

static bool begin(const dgc_long_call *call, void *arguments, pthread_t *thread) {
    call_state.run = call->run;
    call_state.arguments = memcpy(arguments, call->arguments, call->bytes);
    call_state.threads = call->lock.threads;
    call_state.is_running = true;
    if (pthread_create(thread, NULL, work, NULL) != 0) {
        call_state.is_running = false;
        return false;
    }
    return true;
}

/* Any rank may be the one that is stopped, so a team does not look at its own monitor. */
static bool may_be_left(const dgc_context *ctx) {
    return ctx->team ? ctx->team->any_thread_communicates
                     : ctx->monitor.should_stop || ctx->deadline > 0;
}

bool dgc_make_long_call(dgc_context *ctx, dgc_long_call call) {
    bool is_apart = may_be_left(ctx) && call.order >= LEAST_ORDER;
    void *arguments = is_apart ? dgc_alloc(ctx, 1, call.bytes) : NULL;
    if ((is_apart && !arguments) || !dgc_team_is_sound(ctx)) {
        dgc_free(arguments);
        return false;
    }
    if (!is_apart) {
        call.run(call.arguments);
        return true;
    }
    pthread_t thread;
    bool has_thread = begin(&call, arguments, &thread);
    if (!has_thread) {
        call.run(arguments);
    }
    bool ok = dgc_await_long_call(ctx);
    if (!ok && leave_behind(&call)) {
        pthread_detach(thread);
        return false;
    }
    if (has_thread) {
        pthread_join(thread, NULL);
    }
    memcpy(call.arguments, arguments, call.bytes);
    dgc_free(arguments);
    return ok;
}
