#include "cli/manual/manual.h"
#include "cli/values.h"

#include <stdio.h>
#include <string.h>

static bool takes_path(const cli_option *option) {
    return option->kind == CLI_INPUT || option->kind == CLI_OUTPUT || option->kind == CLI_META ||
           option->kind == CLI_FOLDER;
}

/* For inside single quotes, with a backslash before each of `special`. */
static void print_quoted(const char *text, const char *special) {
    for (; *text; text++) {
        if (*text == '\'') {
            printf("'\\''");
        } else {
            printf("%s%c", strchr(special, *text) ? "\\" : "", *text);
        }
    }
}

static void print_bash_values(const cli_command *command) {
    for (const cli_option *option = NULL; (option = cli_next_option(command, option));) {
        if (option->value_name) {
            printf("    '%s %s'", command->name, option->name);
            if (option->letter) {
                printf(" | '%s %s'", command->name, option->letter);
            }
            printf(") words='%s' files=%s ;;\n", cli_join_words(option, " ").text,
                   takes_path(option) ? "yes" : "no");
        }
    }
    printf("    '%s '*) [[ $current == -* ]] && files=no words='--help", command->name);
    for (const cli_option *option = NULL; (option = cli_next_option(command, option));) {
        printf(" %s", option->name);
    }
    puts("' ;;");
}

void cli_print_bash_completion(void) {
    puts("# shellcheck shell=bash\n"
         "_digraphclust() {\n"
         "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
         "    local words='' files=yes\n"
         "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
         "    [[ $current == = ]] && current=''\n"
         "    case \"${COMP_WORDS[1]} $previous\" in");
    for (const cli_command *command = cli_commands; command->name; command++) {
        print_bash_values(command);
    }
    printf("    esac\n    ((COMP_CWORD == 1)) && files=no words='--help --version");
    for (const cli_command *command = cli_commands; command->name; command++) {
        printf(" %s", command->name);
    }
    puts("'\n"
         "    mapfile -t COMPREPLY < <(\n"
         "        compgen -W \"$words\" -- \"$current\"\n"
         "        [[ $files == yes ]] && compgen -f -- \"$current\"\n"
         "    )\n"
         "}\n"
         "complete -o filenames -F _digraphclust digraphclust digraphclust-mpi");
}

static void print_zsh_option(const cli_option *option, const char *form, const char *joint) {
    printf("    '%s%s[", form, option->value_name ? joint : "");
    print_quoted(option->help, "[]:");
    putchar(']');
    if (option->value_name) {
        printf(":%s:", option->value_name);
        cli_phrase words = cli_join_words(option, " ");
        if (takes_path(option) && option->words) {
            printf("{compadd %s; _files}", words.text);
        } else if (option->words) {
            printf("(%s)", words.text);
        } else {
            printf("%s", takes_path(option) ? "_files" : " ");
        }
    }
    puts("' \\");
}

void cli_print_zsh_completion(void) {
    puts("#compdef digraphclust digraphclust-mpi\n\nlocal -a known=(");
    for (const cli_command *command = cli_commands; command->name; command++) {
        printf("  '%s:", command->name);
        print_quoted(command->summary, "");
        puts("'");
    }
    puts(")\nif ((CURRENT == 2)); then\n  _describe command known\n  return\nfi\n"
         "shift words\n((CURRENT--))\ncase $words[1] in");
    for (const cli_command *command = cli_commands; command->name; command++) {
        printf("%s)\n  _arguments -S \\\n", command->name);
        for (const cli_option *option = NULL; (option = cli_next_option(command, option));) {
            print_zsh_option(option, option->name, "=");
            if (option->letter) {
                print_zsh_option(option, option->letter, "+");
            }
        }
        puts("    '--help[list the options]' '*:file:_files'\n  ;;");
    }
    puts("esac");
}

static void print_fish_option(const cli_command *command, const cli_option *option) {
    printf("complete -c digraphclust -n '__fish_seen_subcommand_from %s' -l %s", command->name,
           option->name + 2);
    if (option->letter) {
        printf(" -s %s", option->letter + 1);
    }
    if (option->value_name) {
        printf(" %s -a '%s'", takes_path(option) ? "-r" : "-x", cli_join_words(option, " ").text);
    }
    printf(" -d '");
    print_quoted(option->help, "");
    puts("'");
}

void cli_print_fish_completion(void) {
    for (const cli_command *command = cli_commands; command->name; command++) {
        printf("complete -c digraphclust -n __fish_use_subcommand -f -a %s -d '", command->name);
        print_quoted(command->summary, "");
        puts("'");
        for (const cli_option *option = NULL; (option = cli_next_option(command, option));) {
            print_fish_option(command, option);
        }
    }
}
