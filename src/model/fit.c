#include "model/fit.h"

double dgc_fit(const dgc_flow *flow, double scale) {
    double fit = 0;
    for (size_t i = 0; i < flow->k; i++) {
        for (size_t j = 0; j < flow->k; j++) {
            fit += dgc_cell_likelihood(scale, dgc_flow_at(flow, i, j), flow->volumes[i],
                                       flow->volumes[j]);
        }
    }
    return fit;
}

static double background_rate(const dgc_flow *flow, double scale, const int8_t *orientations) {
    size_t k = flow->k;
    double weight = 0;
    double exposure = 0;
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            if (i != j && orientations[i * k + j] == 0) {
                weight += dgc_flow_at(flow, i, j);
                exposure += flow->volumes[i] * flow->volumes[j];
            }
        }
    }
    return dgc_tied_rate(scale * weight, scale * exposure, scale);
}

dgc_rate_rule dgc_make_rate_rule(const dgc_flow *flow, double scale, dgc_meta_shape shape,
                                 const int8_t *orientations) {
    bool pools = shape != DGC_META_ANY && shape != DGC_META_ACYCLIC;
    return (dgc_rate_rule){flow, scale, shape, orientations,
                           pools ? background_rate(flow, scale, orientations) : 0};
}

double dgc_allowed_rate(const dgc_rate_rule *rule, size_t from, size_t to) {
    const dgc_flow *flow = rule->flow;
    double weight = dgc_flow_at(flow, from, to);
    if (rule->shape != DGC_META_ANY) {
        int8_t orientation = rule->orientations[from * flow->k + to];
        if (rule->background > 0 && from != to && orientation == 0) {
            return rule->background;
        }
        double back = dgc_flow_at(flow, to, from);
        weight = orientation * (weight - back) <= 0 ? (weight + back) / 2 : weight;
    }
    return dgc_tied_rate(rule->scale * weight, rule->scale * flow->volumes[from],
                         rule->scale * flow->volumes[to]);
}

double dgc_fit_by_rule(const dgc_rate_rule *rule) {
    double fit = 0;
    for (size_t i = 0; i < rule->flow->k; i++) {
        for (size_t j = 0; j < rule->flow->k; j++) {
            double weight = dgc_flow_at(rule->flow, i, j);
            fit += weight > 0 ? rule->scale * weight * log(dgc_allowed_rate(rule, i, j)) : 0;
        }
    }
    return fit;
}
