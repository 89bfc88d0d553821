#include "cli/help.h"

#include <string.h>

enum {
    WIDTH = 80,
    HELP_COLUMN = 26
};

const char cli_purpose[] = "Clusters a directed graph by the way its edges flow, and finds the "
                           "small meta-graph between the clusters.";

const char cli_about_files[] =
    "A graph is an edge table (text, CSV or TSV) or a folder of its parts, a dense matrix, Matrix "
    "Market, .npy, .npz, Pajek, GML, GraphML, DOT, SIF, an adjacency list, METIS, DIMACS or a .dgc "
    "file, and may be compressed. The file name - is standard input or output.";

const char cli_about_status[] = "The exit status is 0 when done, 1 for bad input or a failed run, "
                                "2 for a wrong call, and 75 when stopped early.";

/* Prints wrapped text, starting on a line that is already filled up to `indent`. */
static void print_wrapped(FILE *out, const char *text, int indent) {
    int column = indent;
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > WIDTH) {
            column = fprintf(out, "\n%*s", indent, "") - 1;
        }
        column += fprintf(out, "%s%.*s", column > indent ? " " : "", length, text);
        text += length + (text[length] == ' ');
    }
    (void)fputc('\n', out);
}

static void print_paragraph(FILE *out, const char *text) {
    (void)fputc('\n', out);
    print_wrapped(out, text, 0);
}

static void print_entry(FILE *out, const char *term, const char *meaning, int column) {
    int used = fprintf(out, "  %s", term);
    if (used + 2 > column) {
        (void)fputc('\n', out);
        used = 0;
    }
    (void)fprintf(out, "%*s", column - used, "");
    print_wrapped(out, meaning, column);
}

cli_phrase cli_option_synopsis(const cli_option *option) {
    const char *value = option->value_name && option->kind != CLI_CHOICE ? option->value_name : "";
    cli_phrase synopsis;
    (void)snprintf(synopsis.text, sizeof synopsis.text, "%s%s%s%s%s%s%.100s",
                   option->letter ? option->letter : "", option->letter ? ", " : "", option->name,
                   option->value_name ? " " : "", value, *value && option->words ? "|" : "",
                   cli_join_words(option, "|").text);
    return synopsis;
}

static void print_program_help(FILE *out, const char *program) {
    (void)fprintf(out, "Example:\n  %s %s %s\n", program, cli_commands->name,
                  cli_commands->example);
    print_paragraph(out, cli_purpose);
    (void)fprintf(out, "\nUsage: %s COMMAND [OPTIONS]\n\nCommands:\n", program);
    for (const cli_command *command = cli_commands; command->name; command++) {
        print_entry(out, command->name, command->summary, 13);
    }
    print_paragraph(out, cli_about_files);
    print_paragraph(out, cli_about_status);
    (void)fprintf(out, "\n%s COMMAND --help lists the options; --version gives the version.\n",
                  program);
}

static void print_command_help(FILE *out, const char *program, const cli_command *command) {
    (void)fprintf(out, "Example:\n  %s %s %s\n\nUsage: %s %s %s [OPTIONS]\n  %s\n", program,
                  command->name, command->example, program, command->name, command->usage,
                  command->summary);
    print_paragraph(out, command->details);
    const char *heading = NULL;
    for (const cli_option *option = NULL; (option = cli_next_option(command, option));) {
        if (cli_option_heading(option) != heading) {
            heading = cli_option_heading(option);
            (void)fprintf(out, "\n%s:\n", heading);
        }
        print_entry(out, cli_option_synopsis(option).text, option->help, HELP_COLUMN);
    }
    print_entry(out, "-h, --help", "print this", HELP_COLUMN);
}

void cli_print_help(FILE *out, const char *program, const cli_command *command) {
    if (command) {
        print_command_help(out, program, command);
    } else {
        print_program_help(out, program);
    }
}
