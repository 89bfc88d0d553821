#include "cli/console.h"

#include "cli/spelling.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static struct {
    const char *program;
    bool silent;
    bool quiet;
    bool has_transient; /* the last line must be erased before the next output */
    char deferred_error[1024];
} console;

void cli_console_open(const cli_engine *engine) {
    static char buffer[BUFSIZ];
    /* Line buffering keeps lines whole in a log that several processes share. */
    (void)setvbuf(stderr, buffer, _IOLBF, sizeof buffer);
    console.program = engine->program;
    console.silent = console.quiet = !engine->is_root;
}

void cli_console_set_quiet(void) {
    console.quiet = true;
}

static void clear_transient(void) {
    if (console.has_transient) {
        (void)fputs("\r\033[K", stderr);
        console.has_transient = false;
    }
}

/* The code of a mark of direction or a line separator, such as U+202E, that starts here; else 0. */
static unsigned direction_mark_at(const unsigned char *c) {
    if (c[0] != 0xe2 || (c[1] & 0xfe) != 0x80 || (c[2] & 0xc0) != 0x80) {
        return 0;
    }
    unsigned code = 0x2000 | (c[1] & 0x3fU) << 6 | (c[2] & 0x3fU);
    bool is_mark = code == 0x200e || code == 0x200f || (code >= 0x2028 && code <= 0x202e) ||
                   (code >= 0x2066 && code <= 0x2069);
    return is_mark ? code : 0;
}

/* Escapes the control characters and the marks of direction, since paths and arguments may hold
 * them and a terminal would obey them. */
static void put_escaped(const char *text, size_t length) {
    const unsigned char *end = (const unsigned char *)text + length;
    for (const unsigned char *c = (const unsigned char *)text; c < end; c++) {
        if (*c < 0x20 || *c == 0x7f) {
            (void)fprintf(stderr, "\\x%02x", *c);
        } else if (c[0] == 0xc2 && c[1] >= 0x80 && c[1] < 0xa0) {
            (void)fprintf(stderr, "\\u%04x", *++c);
        } else if (direction_mark_at(c)) {
            (void)fprintf(stderr, "\\u%04x", direction_mark_at(c));
            c += 2;
        } else {
            (void)fputc(*c, stderr);
        }
    }
}

static void put_as_is(const char *text, size_t length) {
    (void)fwrite(text, 1, length, stderr);
}

/* Prints a message of the library, with each option that it names spelled as a flag. */
static void put_with_flags(const char *text, void (*put)(const char *, size_t)) {
    size_t length = 0;
    cli_flag flag;
    for (const char *at; (at = cli_find_mention(text, &length, &flag)); text = at + length) {
        put(text, (size_t)(at - text));
        put(flag.text, strlen(flag.text));
    }
    put(text, strlen(text));
}

__attribute__((format(printf, 2, 0))) static void put_line(const char *kind, const char *format,
                                                           va_list arguments) {
    char text[2048];
    (void)vsnprintf(text, sizeof text, format, arguments);
    clear_transient();
    if (kind) {
        (void)fprintf(stderr, "%s: %s: ", console.program, kind);
    }
    put_with_flags(text, put_escaped);
    (void)fputc('\n', stderr);
}

bool cli_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (console.silent) {
        (void)vsnprintf(console.deferred_error, sizeof console.deferred_error, format, arguments);
    } else {
        put_line("error", format, arguments);
    }
    va_end(arguments);
    return false;
}

void cli_print_deferred_error(void) {
    if (console.silent) {
        console.silent = false;
        cli_error("%s (on a rank other than 0)", console.deferred_error);
        console.silent = true;
    }
}

void cli_warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!console.silent) {
        put_line("warning", format, arguments);
    }
    va_end(arguments);
}

void cli_say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!console.quiet) {
        put_line(NULL, format, arguments);
    }
    va_end(arguments);
}

void cli_say_block(const char *text) {
    if (!console.quiet) {
        clear_transient();
        (void)fputc('\n', stderr);
        put_with_flags(text, put_as_is);
    }
}

int cli_console_width(void) {
    const char *terminal = getenv("TERM");
    if (!isatty(STDERR_FILENO) || (terminal && strcmp(terminal, "dumb") == 0)) {
        return 0;
    }
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void cli_show_transient(const char *line) {
    if (!console.quiet) {
        clear_transient();
        (void)fputs(line, stderr);
        (void)fflush(stderr);
        console.has_transient = *line != '\0';
    }
}

void cli_print_message(dgc_severity severity, const char *text, void *data) {
    (void)data;
    if (severity == DGC_WARNING) {
        cli_warn("%s", text);
    } else {
        cli_say("%s: note: %s", console.program, text);
    }
}

cli_exit cli_outcome(dgc_status status, const dgc_error *error) {
    if (status == DGC_OK) {
        return CLI_DONE;
    }
    cli_error("%s", error->message);
    if (status == DGC_STOPPED) {
        return CLI_STOPPED;
    }
    return status == DGC_ERROR_ARGUMENT ? CLI_WRONG_CALL : CLI_FAILED;
}

cli_count cli_count_of(uint64_t value) {
    char digits[21];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, value);
    cli_count count = {""};
    char *out = count.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) {
            *out++ = ',';
        }
        *out++ = digits[i];
    }
    return count;
}
