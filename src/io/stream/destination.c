#include "io/stream/destination.h"

#include "base/random.h"
#include "io/lexical/number.h"
#include "io/stream/descriptor.h"
#include "platform/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40,
    MOST_ATTEMPTS = 100
};

/* The open descriptor that a path stands for, or -1. Opening it anew would lose its position, and
 * renaming would replace the file that the shell redirected it to. */
static int descriptor_named(const char *path) {
    if (strcmp(path, "/dev/stdout") == 0) {
        return STDOUT_FILENO;
    }
    if (strcmp(path, "/dev/stderr") == 0) {
        return STDERR_FILENO;
    }
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        size_t length = strlen(folders[i]);
        uint64_t fd = 0;
        if (strncmp(path, folders[i], length) == 0 &&
            dgc_parse_count(path + length, strlen(path) - length, &fd) && fd <= INT_MAX) {
            return (int)fd;
        }
    }
    return -1;
}

/* The length of the path's folder, including its last slash. */
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* Unlike realpath, this also follows a link to a file that is yet to be made. */
static int follow_links(const char *path, char *target) {
    if (snprintf(target, PATH_MAX, "%s", strcmp(path, "-") ? path : "/dev/stdout") >= PATH_MAX) {
        return ENAMETOOLONG;
    }
    for (int links = 0; links < MOST_LINKS; links++) {
        char link[PATH_MAX];
        ssize_t length = descriptor_named(target) >= 0 ? -1 : readlink(target, link, sizeof link);
        if (length <= 0) {
            return *target ? 0 : ENOENT;
        }
        int kept = link[0] == '/' ? 0 : folder_length(target);
        if (kept + length >= PATH_MAX) {
            return ENAMETOOLONG;
        }
        memcpy(target + kept, link, (size_t)length);
        target[kept + length] = '\0';
    }
    return ELOOP;
}

static void copy_folder(const char *path, char *folder) {
    (void)snprintf(folder, PATH_MAX, "%.*s.", folder_length(path), path);
}

/* Makes the temporary file, or gives its name to the nameless one that is open. */
static int name_temporary(dgc_destination *file, mode_t mode) {
    dgc_random names = dgc_random_seeded((uint64_t)(dgc_clock() * 1e9) ^ (uint64_t)getpid() << 40);
    int code = EEXIST;
    for (unsigned attempt = 0; attempt < MOST_ATTEMPTS && code == EEXIST; attempt++) {
        if (snprintf(file->temporary, PATH_MAX, "%.*s.digraphclust-%08x.tmp",
                     folder_length(file->target), file->target,
                     (unsigned)dgc_random_bits(names, attempt)) >= PATH_MAX) {
            code = ENAMETOOLONG;
        } else if (file->fd >= 0) {
            code = dgc_name_nameless(file->fd, file->temporary);
        } else {
            file->fd = open(file->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
            code = file->fd < 0 ? errno : 0;
        }
    }
    if (code) {
        file->temporary[0] = '\0';
    }
    return code;
}

static int open_temporary(dgc_destination *file, const struct stat *old) {
    mode_t mode = old ? 0600 : 0666;
    char folder[PATH_MAX];
    copy_folder(file->target, folder);
    file->fd = dgc_open_nameless(folder, mode);
    int code = file->fd >= 0 ? 0 : name_temporary(file, mode);
    file->staged = code == 0;
    if (file->staged && old) {
        /* Only some users may give a file away, and some file systems have no permissions. */
        (void)!fchown(file->fd, old->st_uid, old->st_gid);
        fchmod(file->fd, old->st_mode & 0777);
    }
    return code;
}

static int share_descriptor(dgc_destination *file, int fd) {
    int flags = fcntl(fd, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) {
        return EBADF;
    }
    file->fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    return file->fd < 0 ? errno : 0;
}

/* A trial leaves a FIFO unopened, since its reader would take the closing for the end. */
static int open_target(dgc_destination *file, bool trial) {
    int fd = descriptor_named(file->target);
    if (fd >= 0) {
        return share_descriptor(file, fd);
    }
    struct stat old;
    if (stat(file->target, &old) != 0) {
        return errno == ENOENT ? open_temporary(file, NULL) : errno;
    }
    if (S_ISDIR(old.st_mode)) {
        return EISDIR;
    }
    if (faccessat(AT_FDCWD, file->target, W_OK, AT_EACCESS) != 0) {
        return errno;
    }
    if (S_ISREG(old.st_mode)) {
        return open_temporary(file, &old);
    }
    return trial || (file->fd = open(file->target, O_WRONLY | O_CLOEXEC)) >= 0 ? 0 : errno;
}

static bool open_path(dgc_context *ctx, const char *path, dgc_destination *file, bool trial) {
    file->fd = -1;
    file->staged = false;
    file->shown = strcmp(path, "-") == 0 ? "standard output" : *path ? path : "\"\"";
    file->temporary[0] = '\0';
    int code = follow_links(path, file->target);
    code = code ? code : open_target(file, trial);
    return code == 0 || dgc_fail_system(ctx, code, "write", file->shown);
}

bool dgc_destination_open(dgc_context *ctx, const char *path, dgc_destination *file) {
    return open_path(ctx, path, file, false);
}

bool dgc_destination_check(dgc_context *ctx, const char *path) {
    dgc_destination file;
    bool ok = open_path(ctx, path, &file, true);
    dgc_destination_close(ctx, &file, false);
    return ok;
}

bool dgc_destination_folder(const char *path, char folder[PATH_MAX]) {
    char target[PATH_MAX];
    struct stat old;
    if (follow_links(path, target) != 0 || descriptor_named(target) >= 0 ||
        (stat(target, &old) == 0 && !S_ISREG(old.st_mode))) {
        return false;
    }
    copy_folder(target, folder);
    return true;
}

/* Makes the rename durable, where the file system can. */
static void sync_folder(const char *path) {
    char folder[PATH_MAX];
    copy_folder(path, folder);
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
}

bool dgc_destination_close(dgc_context *ctx, dgc_destination *file, bool keep) {
    if (file->fd < 0) {
        return false;
    }
    bool staged = file->staged;
    int code = keep && staged && fsync(file->fd) != 0 && errno != EINVAL ? errno : 0;
    if (keep && staged && code == 0 && !file->temporary[0]) {
        code = name_temporary(file, 0);
    }
    if (close(file->fd) != 0 && code == 0 && errno != EINTR) {
        code = errno;
    }
    if (keep && staged && code == 0 && rename(file->temporary, file->target) != 0) {
        code = errno;
    }
    if (staged && keep && code == 0) {
        sync_folder(file->target);
    } else if (file->temporary[0]) {
        unlink(file->temporary);
    }
    return keep && (code == 0 || dgc_fail_system(ctx, code, "write", file->shown));
}
