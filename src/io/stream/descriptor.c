#include "io/stream/descriptor.h"

#include "platform/platform.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int dgc_read_at(int fd, void *bytes, size_t size, uint64_t offset) {
    for (size_t done = 0; done < size;) {
        ssize_t count = pread(fd, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (count == 0 || (count < 0 && errno != EINTR)) {
            return count == 0 ? ENODATA : errno;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return 0;
}

/* A negative offset is the descriptor's own. */
static int write_fully(int fd, const char *bytes, size_t size, off_t offset) {
    for (size_t done = 0; done < size;) {
        ssize_t count = offset < 0 ? write(fd, bytes + done, size - done)
                                   : pwrite(fd, bytes + done, size - done, offset + (off_t)done);
        if (count >= 0) {
            done += (size_t)count;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = fd, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

/* SIGPIPE and SIGXFSZ go to the thread that wrote, so it blocks them and consumes any it caused. */
static int write_quietly(int fd, const void *bytes, size_t size, off_t offset) {
    sigset_t signals;
    sigset_t before;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &signals, &before);
    int code = write_fully(fd, bytes, size, offset);
    if (code == EPIPE || code == EFBIG) {
        dgc_discard_pending_signal(&signals);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return code;
}

int dgc_write_at(int fd, const void *bytes, size_t size, uint64_t offset) {
    return write_quietly(fd, bytes, size, (off_t)offset);
}

int dgc_write_all(int fd, const void *bytes, size_t size) {
    return write_quietly(fd, bytes, size, -1);
}

static const char *remedy_for(int code) {
    switch (code) {
    case ENOSPC:
    case EDQUOT:
        return "; free some space, or write elsewhere";
    case EPIPE:
        return "; the program that read it has closed the pipe";
    case ENOENT:
        return "; check the path";
    default:
        return "";
    }
}

bool dgc_fail_system(dgc_context *ctx, int code, const char *action, const char *path) {
    return dgc_fail(ctx, DGC_ERROR_IO, "cannot %s %s: %s%s", action, path,
                    code == ENODATA ? "it ends too soon" : strerror(code), remedy_for(code));
}

int dgc_open_scratch(dgc_context *ctx, const char *folder) {
    folder = folder ? folder : getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    char path[PATH_MAX];
    int fd = -1;
    errno = ENAMETOOLONG;
    if (snprintf(path, sizeof path, "%s/.digraphclust-XXXXXX", folder) < (int)sizeof path) {
        fd = dgc_open_unique(path);
    }
    if (fd < 0) {
        dgc_fail_system(ctx, errno, "make a scratch file in", folder);
    } else {
        unlink(path);
    }
    return fd;
}
