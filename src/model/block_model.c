#include "model/block_model.h"

static double background_log_rate(const dgc_flow *flow, double scale, const int8_t *senses) {
    size_t k = flow->k;
    double weight = 0;
    double exposure = 0;
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            if (i != j && senses[i * k + j] == 0) {
                weight += dgc_flow_at(flow, i, j);
                exposure += flow->volumes[i] * flow->volumes[j];
            }
        }
    }
    return dgc_log_rate(scale * weight, scale * exposure, scale);
}

void dgc_fit_rates(const dgc_flow *flow, double weight_scale, dgc_meta_shape shape,
                   const int8_t *senses, double *log_rates) {
    size_t k = flow->k;
    bool pooled = shape != DGC_META_ANY && shape != DGC_META_ACYCLIC;
    double background = pooled ? background_log_rate(flow, weight_scale, senses) : 0;
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            double weight = dgc_flow_at(flow, i, j);
            double back = dgc_flow_at(flow, j, i);
            if (shape != DGC_META_ANY && senses[i * k + j] * (weight - back) <= 0) {
                weight = (weight + back) / 2;
            }
            log_rates[i * k + j] =
                pooled && i != j && senses[i * k + j] == 0
                    ? background
                    : dgc_log_rate(weight_scale * weight, weight_scale * flow->volumes[i],
                                   weight_scale * flow->volumes[j]);
        }
    }
}
