/* Each cluster's leading members: its vertices of highest degree. */
#ifndef DGC_REPORT_MEMBERS_H
#define DGC_REPORT_MEMBERS_H

#include "report/view.h"

typedef struct dgc_members {
    size_t most;    /* for each cluster */
    size_t *counts; /* all 0 in a view with no graph */
    uint32_t *rows; /* `most` for each cluster, by falling degree */
    bool named;     /* some have a name that is not a number */
} dgc_members;

/* The most members of one cluster that any form lists. */
static inline size_t dgc_most_members(size_t k) {
    const size_t in_all = 1200;
    const size_t at_least = 6;
    return in_all / k > at_least ? in_all / k : at_least;
}

/* Lists up to `most` members of each cluster. They are taken from `kept` unless that is NULL. */
bool dgc_find_members(const dgc_view *view, size_t most, const dgc_members *kept,
                      dgc_members *members);

/* In a view of groups, lists the leaders of each group's `most` clusters of most volume. */
bool dgc_pool_members(const dgc_view *view, const dgc_members *leaders, size_t most,
                      dgc_members *members);

/* Adds the members of ranks `begin` to `end` as an HTML list, each cut to `longest` characters. */
void dgc_add_member_list(dgc_text *out, const dgc_view *view, const dgc_members *members,
                         int32_t cluster, size_t begin, size_t end, size_t longest);

size_t dgc_member_vertex(const dgc_view *view, const dgc_members *members, int32_t cluster,
                         size_t rank);

/* The caller's name for a vertex, or else its title in the file, or else its own. */
const char *dgc_shown_name(const dgc_view *view, size_t vertex, dgc_name_buffer *buffer);
const char *dgc_member_name(const dgc_view *view, const dgc_members *members, int32_t cluster,
                            size_t rank, dgc_name_buffer *buffer);

#endif
