#include "io/stream/foreign.h"

#include <string.h>

#define FEATHER_REMEDY                                                                             \
    "convert it in Python with pandas.read_feather(IN).to_csv('edges.csv', index=False), or give " \
    "it to pip's digraphclust with PyArrow installed"

/* A .dgc file or a NumPy array may have the same five letters there by chance. */
static bool is_tar(const char *head, size_t size) {
    const size_t magic_at = 257;
    return size >= magic_at + strlen("ustar") && memcmp(head + magic_at, "ustar", 5) == 0 &&
           memchr(head, 0, magic_at) && memcmp(head, "\211DGC", 4) != 0 &&
           memcmp(head, "\223NUMPY", 6) != 0;
}

/* A name in a text may begin as a magic number does, but text has no zeros. */
bool dgc_refuse_foreign(dgc_context *ctx, const char *name, const char *head, size_t size) {
    static const struct {
        const char *magic;
        const char *what;
        const char *remedy;
    } kinds[] = {
        {"PAR1\x15", "a Parquet file",
         "convert it with duckdb -c \"COPY (FROM read_parquet('IN')) TO 'edges.csv'\", or give "
         "it to pip's digraphclust with PyArrow installed"},
        {"ARROW1", "a Feather (Arrow IPC) file", FEATHER_REMEDY},
        {"FEA1", "a Feather file", FEATHER_REMEDY},
        {"\xff\xff\xff\xff", "an Arrow IPC stream",
         "convert it to CSV, or give it to pip's digraphclust with PyArrow installed"},
        {"\x89HDF", "an HDF5 file", "export the edges as CSV"},
        {"MATLAB 5.0", "a MATLAB file", "save the matrix with SciPy's mmwrite or save_npz"},
        {"\x80\x04\x95", "a Python pickle, which is never loaded", "export the edges as CSV"},
        {"\x80\x05\x95", "a Python pickle, which is never loaded", "export the edges as CSV"},
    };
    bool is_binary = memchr(head, 0, size);
    for (size_t i = 0; is_binary && i < sizeof kinds / sizeof *kinds; i++) {
        if (strncmp(head, kinds[i].magic, strlen(kinds[i].magic)) == 0) {
            return dgc_fail(ctx, DGC_ERROR_INPUT, "%s is %s; %s", name, kinds[i].what,
                            kinds[i].remedy);
        }
    }
    return !is_tar(head, size) ||
           dgc_fail(ctx, DGC_ERROR_INPUT,
                    "%s is a tar archive; unpack it, and name the file that you want", name);
}
