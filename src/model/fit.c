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

double dgc_expected_weight(const dgc_flow *flow, double scale, const double *log_rates,
                           size_t cluster) {
    size_t k = flow->k;
    double weight = 0;
    for (size_t j = 0; j < k; j++) {
        weight += (exp(log_rates[cluster * k + j]) + exp(log_rates[j * k + cluster])) * scale *
                  flow->volumes[j];
    }
    return weight;
}

/* Without its prior, the likelihood is the sum of x log x over the entries of F, less that over the
 * volumes. This is what such a sum gains when two of its terms are pooled. */
static double pooling_gain(double x, double y) {
    return x > 0 && y > 0 ? (x + y) * log(x + y) - x * log(x) - y * log(y) : 0;
}

double dgc_merge_saving(const dgc_flow *flow, size_t a, size_t b, size_t third) {
    return pooling_gain(dgc_flow_at(flow, a, third), dgc_flow_at(flow, b, third)) +
           pooling_gain(dgc_flow_at(flow, third, a), dgc_flow_at(flow, third, b));
}

double dgc_merge_loss(const dgc_flow *flow, size_t a, size_t b) {
    double from_a = dgc_flow_at(flow, a, a) + dgc_flow_at(flow, a, b);
    double from_b = dgc_flow_at(flow, b, a) + dgc_flow_at(flow, b, b);
    double loss = pooling_gain(flow->volumes[a], flow->volumes[b]) - pooling_gain(from_a, from_b) -
                  pooling_gain(dgc_flow_at(flow, a, a), dgc_flow_at(flow, a, b)) -
                  pooling_gain(dgc_flow_at(flow, b, a), dgc_flow_at(flow, b, b));
    for (size_t third = 0; third < flow->k; third++) {
        loss -= third == a || third == b ? 0 : dgc_merge_saving(flow, a, b, third);
    }
    return loss;
}
