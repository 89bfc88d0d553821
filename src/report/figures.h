/* The figures, each as one <svg> element. A failure is left in the context. */
#ifndef DGC_REPORT_FIGURES_H
#define DGC_REPORT_FIGURES_H

#include "report/figure_data.h"
#include "report/groups.h"
#include "report/layout.h"

/* What the meta-graph's figure and the page both need. */
typedef struct dgc_scene {
    dgc_flows flows;
    dgc_members members;
    dgc_groups groups;
    dgc_layout *layout;
} dgc_scene;

/* Finds at least so many members of each cluster. */
bool dgc_prepare_scene(const dgc_view *view, size_t members, dgc_scene *scene);

void dgc_add_meta_figure(dgc_text *out, const dgc_view *view, const dgc_scene *scene);

/* Not a figure, but an HTML table. A stopped run has none. `leading` may be NULL. */
void dgc_add_confidence_table(dgc_text *out, const dgc_view *view, const dgc_members *leading);

/* Nor is this. It takes the view and the scene of the groups. */
void dgc_add_group_sections(dgc_text *out, const dgc_view *opening, const dgc_scene *scene);

void dgc_add_heat_map(dgc_text *out, const dgc_view *view);

void dgc_add_size_chart(dgc_text *out, const dgc_view *view);
void dgc_add_history_chart(dgc_text *out, const dgc_view *view); /* needs two records */
void dgc_add_trial_chart(dgc_text *out, const dgc_view *view);   /* needs two trials */

#endif
