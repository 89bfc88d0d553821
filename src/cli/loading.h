/* A watch on the time before main(). OpenBLAS maps 128 MiB a core as it is loaded, and if ulimit -v
 * or -d forbids that, it tries again for ever. The watch turns that hang into an error. */
#ifndef DGC_CLI_LOADING_H
#define DGC_CLI_LOADING_H

/* Ends the watch, which starts by itself. */
void cli_end_loading(void);

#endif
