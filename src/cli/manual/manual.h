/* What the build makes from the tables of commands and options. */
#ifndef DGC_CLI_MANUAL_H
#define DGC_CLI_MANUAL_H

void cli_print_man_page(void);
void cli_print_bash_completion(void);
void cli_print_zsh_completion(void);
void cli_print_fish_completion(void);

#endif
