// The main job from C++: draws a graph, clusters it, and fails unless the planted clusters return.
#include <digraphclust/digraphclust.h>

#include <cstdio>

int main() {
    dgc_model model;
    dgc_model_init(&model);
    model.k = 4;
    model.size = 100;
    model.p = 0.2;
    model.meta.shape = DGC_META_CYCLE;
    dgc_settings settings;
    dgc_settings_init(&settings);
    settings.k = model.k;

    dgc_planted *planted = nullptr;
    dgc_result *result = nullptr;
    dgc_agreement agreement = {};
    dgc_error error;
    bool ran = dgc_generate(&model, &planted, &error) == DGC_OK &&
               dgc_cluster(dgc_planted_graph(planted), &settings, &result, &error) == DGC_OK &&
               dgc_compare_labels(model.k * model.size, dgc_result_labels(result),
                                  dgc_planted_labels(planted), &agreement, &error) == DGC_OK;
    dgc_result_free(result);
    dgc_planted_free(planted);
    if (!ran) {
        std::fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    std::printf("C++: misclassified %g\n", agreement.error);
    return agreement.error < 0.01 ? 0 : 1;
}
