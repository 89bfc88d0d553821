#include "cli/help.h"
#include "cli/manual/manual.h"

/* In roff a bare hyphen may print as a dash, which cannot be pasted into a shell. */
static void print_roff(const char *text) {
    for (; *text; text++) {
        if (*text == '-') {
            putchar('\\');
        }
        putchar(*text);
        if (*text == '|') { /* a long list of choices may break here */
            printf("\\:");
        }
    }
}

static void print_line(const char *before, const char *text, const char *after) {
    printf("%s", before);
    print_roff(text);
    printf("%s\n", after);
}

static void print_invocation(const cli_command *command, const char *arguments) {
    printf("\\fBdigraphclust %s\\fR ", command->name);
    print_line("", arguments, "");
}

static void print_commands(void) {
    puts(".SH COMMANDS");
    for (const cli_command *command = cli_commands; command->name; command++) {
        printf(".TP\n.B %s\n", command->name);
        print_line("Use it to ", command->summary, ".");
        print_line("", command->details, "");
    }
}

static void print_option(const cli_option *option) {
    print_line(".TP\n\\fB", cli_option_synopsis(option).text, "\\fR");
    print_line("\\&", option->help, "\n.br");
    const char *separator = "\\fI(";
    for (const cli_command *command = cli_commands; command->name; command++) {
        if (option->commands & command->bit) {
            printf("%s%s", separator, command->name);
            separator = ", ";
        }
    }
    puts(")\\fR");
}

static void print_options(void) {
    const cli_command any = {.bit = ~0U};
    const char *heading = NULL;
    puts(".SH OPTIONS");
    for (const cli_option *option = NULL; (option = cli_next_option(&any, option));) {
        if (cli_option_heading(option) != heading) {
            heading = cli_option_heading(option);
            print_line(".SS ", heading, "");
        }
        print_option(option);
    }
}

void cli_print_man_page(void) {
    printf(".TH DIGRAPHCLUST 1 \"\" \"digraphclust %s\" \"User Commands\"\n.nh\n.ad l\n",
           dgc_version());
    puts(".SH NAME\ndigraphclust \\- cluster a directed graph by the way its edges flow");
    puts(".SH SYNOPSIS\n.nf");
    for (const cli_command *command = cli_commands; command->name; command++) {
        print_invocation(command, command->usage);
    }
    print_line(".fi\n.SH DESCRIPTION\n", cli_purpose, "");
    print_line(".PP\n", cli_about_files, "");
    print_commands();
    print_options();
    print_line(".SH EXIT STATUS\n", cli_about_status, "");
    puts(".SH ENVIRONMENT\n.TP\n.BR OMP_NUM_THREADS \", \" SLURM_CPUS_PER_TASK\n"
         "The default number of threads.\n.SH EXAMPLES\n.nf");
    for (const cli_command *command = cli_commands; command->name; command++) {
        print_invocation(command, command->example);
    }
    puts(".fi\n.SH SEE ALSO\nJ. Martin, T. Rogers and L. Zanetti,\n"
         ".IR \"An iterative spectral algorithm for digraph clustering\" ,\narXiv:2501.17951.");
}
