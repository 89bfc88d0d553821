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

static double background_log_rate(const dgc_flow *flow, double scale, const int8_t *orientations) {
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
    return dgc_log_rate(scale * weight, scale * exposure, scale);
}

void dgc_fit_rates(const dgc_flow *flow, double scale, dgc_meta_shape shape,
                   const int8_t *orientations, double *log_rates) {
    size_t k = flow->k;
    bool pooled = shape != DGC_META_ANY && shape != DGC_META_ACYCLIC;
    double background = pooled ? background_log_rate(flow, scale, orientations) : 0;
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            double weight = dgc_flow_at(flow, i, j);
            double back = dgc_flow_at(flow, j, i);
            if (shape != DGC_META_ANY && orientations[i * k + j] * (weight - back) <= 0) {
                weight = (weight + back) / 2;
            }
            log_rates[i * k + j] = pooled && i != j && orientations[i * k + j] == 0
                                       ? background
                                       : dgc_log_rate(scale * weight, scale * flow->volumes[i],
                                                      scale * flow->volumes[j]);
        }
    }
}

double dgc_fit_at_rates(const dgc_flow *flow, double scale, const double *log_rates) {
    double fit = 0;
    for (size_t cell = 0; cell < flow->k * flow->k; cell++) {
        fit += scale * flow->between[cell] * log_rates[cell];
    }
    return fit;
}
