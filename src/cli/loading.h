/* A watchdog for the time before main(). OpenBLAS maps 128 MiB for each core as it is loaded, and
 * if ulimit -v or -d forbids that, it tries again for ever. The watchdog turns that hang into an
 * error. */
#ifndef DGC_CLI_LOADING_H
#define DGC_CLI_LOADING_H

/* Disarms the watchdog, which is armed as the program is loaded. */
void cli_end_load_watchdog(void);

#endif
