#include "cli/call.h"
#include "cli/manual/manual.h"

#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    const struct {
        const char *name;
        void (*print)(void);
    } forms[] = {
        {"man", cli_print_man_page},
        {"bash", cli_print_bash_completion},
        {"zsh", cli_print_zsh_completion},
        {"fish", cli_print_fish_completion},
    };
    for (size_t i = 0; argc == 2 && i < COUNT_OF(forms); i++) {
        if (strcmp(argv[1], forms[i].name) == 0) {
            forms[i].print();
            return fflush(stdout) == 0 && !ferror(stdout) ? CLI_DONE : CLI_FAILED;
        }
    }
    (void)fputs("usage: make-manual man|bash|zsh|fish\n", stderr);
    return CLI_WRONG_CALL;
}
