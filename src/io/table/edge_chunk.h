/* Parses one chunk of rows that hold an edge each. */
#ifndef DGC_IO_TABLE_EDGE_CHUNK_H
#define DGC_IO_TABLE_EDGE_CHUNK_H

#include "io/ingest/reader.h"

typedef enum dgc_symmetry {
    DGC_DIRECTED,
    DGC_SYMMETRIC,     /* a row is an edge each way */
    DGC_SKEW_SYMMETRIC /* a row with a negative weight is an edge the other way */
} dgc_symmetry;

typedef struct dgc_row_rules {
    dgc_dialect dialect;
    size_t source;
    size_t target;
    size_t weight;
    size_t kind;        /* Gephi's column that says "Directed" or "Undirected" */
    size_t most_fields; /* 0 is any number */
    bool needs_weight;
    bool only_zeros;        /* the weights are ignored, but a zero still means no edge */
    bool weight_is_guessed; /* from its column's place */
    bool numeric_ends;      /* so an end such as NA is missing, and its row is left out */
    bool quoted_numbers;    /* so quotes do not show that "NA" is a name */
    bool two_mode;          /* equal ids in the two columns are different vertices */
    bool blanks_too;        /* a row with no separator is split at blanks */
    char decimal;
    dgc_symmetry symmetry;
    bool numbered;       /* the ends are the graph's vertices, counted from 1 */
    char attribute[64];  /* the weight's key in NetworkX's dictionaries */
    dgc_bytes header;    /* a row that reads the same is passed over */
    uint64_t first_line; /* of a first row that might be a header after all, or 0 */
    const char *doubt;   /* what to advise if the rows look like another format, or NULL */
} dgc_row_rules;

/* The kinds of row that deserve a word once the file is read. */
typedef enum dgc_row_kind {
    DGC_ROWS_ALL,
    DGC_ROWS_WEIGHTED,
    DGC_ROWS_UNWEIGHTED,
    DGC_ROWS_UNDIRECTED,
    DGC_ROWS_WITH_MORE_FIELDS,
    DGC_ROWS_REPEATING_HEADER,
    DGC_ROWS_WITH_MISSING_END,
    DGC_ROWS_WITH_IGNORED_ZERO,
    DGC_ROWS_WITH_BROKEN_NAME, /* a name runs over a line end */
    DGC_ROWS_WITH_MARKED_NAME, /* a name starts as a comment does */
    DGC_ROWS_COMMENTED_OUT,    /* comments that would do as edges */
    DGC_ROW_KINDS
} dgc_row_kind;

typedef struct dgc_row_tally {
    uint64_t count[DGC_ROW_KINDS];
    uint64_t first_line[DGC_ROW_KINDS]; /* not kept for the first three kinds */
} dgc_row_tally;

/* A run of whole lines, and what one thread made of it. */
typedef struct dgc_chunk {
    _Alignas(64) const dgc_reader *reader;
    const dgc_row_rules *rules;
    const char *at;   /* moves to `stop` or past it, or to a row that fails or passes `end` */
    const char *stop; /* no row is begun from here on */
    const char *end;
    bool final;
    uint64_t first_line; /* in the file, if it is known, else 0 */
    uint64_t lines;      /* that have been passed */
    dgc_batch batch;
    dgc_record record;
    char sided[2][24];   /* the names of a two-mode row's ends */
    dgc_row_tally tally; /* with lines from 0 */
    bool failed;
} dgc_chunk;

/* A malformed row is only reported if the chunk knows its first line. */
void dgc_parse_chunk(dgc_chunk *chunk);

#endif
