#include "support/files.h"

#include "support/test.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct kept_path {
    struct kept_path *previous;
    char text[];
} kept_path;

static kept_path *kept_paths;
static char *scratch_folder;

static char *join(const char *folder, const char *name) {
    size_t size = strlen(folder) + strlen(name) + 2;
    kept_path *path = malloc(sizeof *path + size);
    if (!path) {
        abort();
    }
    (void)snprintf(path->text, size, "%s/%s", folder, name);
    path->previous = kept_paths;
    kept_paths = path;
    return path->text;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

static void remove_scratch(void) {
    nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_path(const char *name) {
    if (!scratch_folder) {
        const char *parent = getenv("TMPDIR");
        scratch_folder = join(parent ? parent : "/tmp", "digraphclust-XXXXXX");
        assert_non_null(mkdtemp(scratch_folder));
        assert_int_equal(atexit(remove_scratch), 0);
    }
    char *path = join(scratch_folder, name);
    for (char *slash = path + strlen(scratch_folder); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    return path;
}

const char *write_scratch_bytes(const char *name, const void *bytes, size_t size) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wbe");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
    return path;
}

const char *write_scratch(const char *name, const char *text) {
    return write_scratch_bytes(name, text, strlen(text));
}

const char *real_data(const char *name) {
    const char *folder = getenv("DIGRAPHCLUST_DATA");
    const char *path = join(folder ? folder : "", name);
    if (!folder || access(path, R_OK) != 0) {
        print_message("# skipped: set DIGRAPHCLUST_DATA to a folder that holds %s\n", name);
        skip();
    }
    return path;
}
