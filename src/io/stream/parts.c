#include "io/stream/parts.h"

#include "base/grow.h"
#include "io/lexical/chars.h"
#include "io/stream/descriptor.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

enum {
    MOST_LEVELS = 16 /* of folders such as year=2024, which also ends a loop of links */
};

#define DIGITS "0123456789"

/* part-00000-UUID.csv, part-r-00000, part.0.csv, 0.part, data_0.csv, 000000_0, x-00000-of-00004 */
static bool is_part_name(const char *name) {
    const char *shard = strstr(name, "-of-");
    size_t digits = strspn(name, DIGITS);
    return (dgc_begins(name, "part") && name[4] && strchr("-_." DIGITS, name[4]) &&
            strpbrk(name, DIGITS)) ||
           (dgc_begins(name, "data_") && dgc_is_digit(name[5])) ||
           (digits > 0 &&
            (name[digits] == '_' ? digits >= 6 : dgc_begins(name + digits, ".part"))) ||
           (shard && shard > name && dgc_is_digit(shard[-1]) && dgc_is_digit(shard[4]));
}

static char *join(dgc_context *ctx, const char *folder, const char *name) {
    char *path = dgc_alloc(ctx, strlen(folder) + strlen(name) + 2, 1);
    if (path) {
        char *end = stpcpy(path, folder);
        stpcpy(stpcpy(end, end[-1] == '/' ? "" : "/"), name);
    }
    return path;
}

typedef struct lister {
    dgc_context *ctx;
    dgc_parts *parts;
    dgc_shown partition; /* the first folder such as year=2024, or empty */
} lister;

static bool list_folder(lister *job, const char *folder, int level);

static bool take_entry(lister *job, const char *folder, const char *name, int level) {
    dgc_parts *parts = job->parts;
    if (strcmp(name, "_temporary") == 0) {
        return dgc_fail(job->ctx, DGC_ERROR_INPUT,
                        "%s still holds _temporary, so the job that writes it has not finished",
                        folder);
    }
    if (*name == '.' || *name == '_') {
        return true;
    }
    char *path = join(job->ctx, folder, name);
    struct stat status;
    bool ok = path && (stat(path, &status) == 0 || dgc_fail_system(job->ctx, errno, "read", path));
    if (ok && S_ISDIR(status.st_mode) && strchr(name, '=') && level < MOST_LEVELS) {
        job->partition = *job->partition.text ? job->partition : dgc_show(name, strlen(name));
        ok = list_folder(job, path, level + 1);
    } else if (ok && (!S_ISREG(status.st_mode) || !is_part_name(name))) {
        ok = dgc_fail(job->ctx, DGC_ERROR_INPUT,
                      "%s is a directory, and %s in it is not a part file such as part-00000; name "
                      "the file that you want",
                      folder, dgc_show(name, strlen(name)).text);
    } else if (ok && (ok = dgc_grow(job->ctx, &parts->all, &parts->capacity, parts->count + 1,
                                    sizeof *parts->all))) {
        parts->all[parts->count++] = (dgc_part){.path = path};
        path = NULL;
    }
    dgc_free(path);
    return ok;
}

static bool list_folder(lister *job, const char *folder, int level) {
    DIR *entries = opendir(folder);
    if (!entries) {
        return dgc_fail_system(job->ctx, errno, "read", folder);
    }
    bool ok = true;
    for (const struct dirent *entry; ok && (errno = 0, entry = readdir(entries));) {
        ok = take_entry(job, folder, entry->d_name, level);
    }
    ok = ok && (errno == 0 || dgc_fail_system(job->ctx, errno, "read", folder));
    closedir(entries);
    return ok;
}

static int compare_parts(const void *a, const void *b) {
    return strcmp(((const dgc_part *)a)->path, ((const dgc_part *)b)->path);
}

bool dgc_list_parts(dgc_context *ctx, const char *folder, dgc_parts *parts) {
    lister job = {.ctx = ctx, .parts = parts};
    if (!list_folder(&job, folder, 0)) {
        return false;
    }
    if (parts->count == 0) {
        return dgc_fail(ctx, DGC_ERROR_IO,
                        "cannot read %s: it is a directory with no part files such as part-00000",
                        folder);
    }
    qsort(parts->all, parts->count, sizeof *parts->all, compare_parts);
    if (*job.partition.text) {
        dgc_tell(ctx, DGC_WARNING,
                 "%s: all its partitions are read as one table, without the column that names such "
                 "as %s stand for",
                 folder, job.partition.text);
    }
    return true;
}

void dgc_parts_release(dgc_parts *parts) {
    for (size_t i = 0; i < parts->count; i++) {
        dgc_free(parts->all[i].path);
    }
    dgc_free(parts->all);
    *parts = (dgc_parts){0};
}
