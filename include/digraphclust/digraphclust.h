/* digraphclust: clusters a directed graph by the way its edges flow.
 *
 * Make a graph (graph.h), call dgc_cluster (cluster.h), and read the result (result.h).
 * common.h has the conventions that every call follows. */
#ifndef DIGRAPHCLUST_DIGRAPHCLUST_H
#define DIGRAPHCLUST_DIGRAPHCLUST_H

#include "cluster.h"
#include "common.h"
#include "files.h"
#include "generate.h"
#include "graph.h"
#include "hierarchy.h"
#include "report.h"
#include "result.h"
#include "trust.h"

#endif
