#include "cli/paths.h"

#include "cli/console.h"
#include "cli/options.h"

#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_FILES = 32,
    MAX_LINKS = 40
};

typedef struct file_use {
    const char *role; /* the operand or option that names it */
    const char *path;
    bool written;
} file_use;

typedef struct file_uses {
    size_t count;
    file_use all[MAX_FILES];
} file_uses;

/* Identifies a file that exists, or else a name in a folder that exists. */
typedef struct file_id {
    struct stat status;
    char name[NAME_MAX + 1];
} file_id;

static void add_use(file_uses *uses, const cli_call *call, const char *role, size_t field,
                    bool written) {
    const char *path = *(const char *const *)((const char *)call + field);
    if (path && uses->count < MAX_FILES) {
        uses->all[uses->count++] = (file_use){role, path, written};
    }
}

static file_uses list_uses(const cli_call *call) {
    file_uses uses = {0};
    for (const cli_operand *operand = call->command->operands; operand->name; operand++) {
        add_use(&uses, call, operand->name, operand->field, operand->written);
    }
    for (const cli_option *option = NULL; (option = cli_next_option(call->command, option));) {
        if (option->kind == CLI_INPUT || option->kind == CLI_META || option->kind == CLI_OUTPUT) {
            add_use(&uses, call, cli_option_title(option), option->field,
                    option->kind == CLI_OUTPUT);
        }
    }
    return uses;
}

static bool is_standard(file_use use) {
    return strcmp(use.path, "-") == 0;
}

/* Resolves symbolic links, dangling ones too, since writing would follow them. */
static void follow_links(char path[PATH_MAX]) {
    char target[PATH_MAX];
    for (int hop = 0; hop < MAX_LINKS; hop++) {
        ssize_t length = readlink(path, target, sizeof target);
        const char *slash = strrchr(path, '/');
        size_t kept = length > 0 && target[0] != '/' && slash ? (size_t)(slash - path) + 1 : 0;
        if (length <= 0 || kept + (size_t)length >= PATH_MAX) {
            return;
        }
        memcpy(path + kept, target, (size_t)length);
        path[kept + (size_t)length] = '\0';
    }
}

static bool identify(file_use use, file_id *file) {
    file->name[0] = '\0';
    if (is_standard(use)) {
        return fstat(use.written ? STDOUT_FILENO : STDIN_FILENO, &file->status) == 0;
    }
    if (stat(use.path, &file->status) == 0) {
        return true;
    }
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s", use.path);
    follow_links(path);
    (void)snprintf(file->name, sizeof file->name, "%s", basename(path));
    return use.written && stat(dirname(path), &file->status) == 0;
}

/* A terminal, a socket or /dev/null holds nothing that could be overwritten. */
static bool same_file(file_use a, file_use b) {
    file_id first;
    file_id second;
    return identify(a, &first) && identify(b, &second) && !S_ISCHR(first.status.st_mode) &&
           !S_ISSOCK(first.status.st_mode) && first.status.st_dev == second.status.st_dev &&
           first.status.st_ino == second.status.st_ino && strcmp(first.name, second.name) == 0;
}

static bool check_pair(file_use a, file_use b) {
    if (is_standard(a) && is_standard(b) && a.written == b.written) {
        return cli_error("%s and %s would both use standard %s; give one of them a file", a.role,
                         b.role, a.written ? "output" : "input");
    }
    if (!(a.written || b.written) || !same_file(a, b)) {
        return true;
    }
    file_use writer = b.written ? b : a;
    file_use overwritten = b.written ? a : b;
    return cli_error("%s would overwrite %s, which is also %s; give it another name", writer.role,
                     is_standard(overwritten) ? writer.path : overwritten.path, overwritten.role);
}

cli_exit cli_check_clashes(const cli_call *call) {
    file_uses uses = list_uses(call);
    for (size_t i = 0; i < uses.count; i++) {
        for (size_t j = i + 1; j < uses.count; j++) {
            if (!check_pair(uses.all[i], uses.all[j])) {
                return CLI_WRONG_CALL;
            }
        }
    }
    return CLI_DONE;
}

cli_exit cli_check_writable(const cli_call *call) {
    file_uses uses = list_uses(call);
    cli_exit status = CLI_DONE;
    for (size_t i = 0; i < uses.count && status == CLI_DONE; i++) {
        dgc_error error;
        if (uses.all[i].written) {
            status = cli_outcome(dgc_check_writable(uses.all[i].path, &error), &error);
        }
    }
    return status;
}
