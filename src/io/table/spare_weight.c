#include "io/table/spare_weight.h"

#include "io/text/sample.h"

void dgc_offer_weight(dgc_spare_weight *spare, dgc_field name, dgc_field value) {
    /* By then the usual attributes have been seen, so a large file is not slowed down. */
    const uint64_t enough = 256;
    if ((spare->offers++ >= enough && spare->claim != DGC_NEVER_A_WEIGHT) ||
        !dgc_field_is_number(value) || dgc_field_is_time(value)) {
        return;
    }
    dgc_weight_claim claim = dgc_weight_claim_of(name);
    if (claim > spare->claim) {
        spare->claim = claim;
        spare->name = dgc_show_field(name);
    }
}

void dgc_mention_spare_weight(const dgc_reader *reader, const dgc_spare_weight *spare,
                              const char *ends) {
    if (spare->claim != DGC_NEVER_A_WEIGHT && !reader->options->columns &&
        reader->options->weights != DGC_WEIGHTS_IGNORE) {
        const char *unquoted = spare->name.text + 1;
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "no attribute is called weight, so each edge weighs 1; to weigh by %s, pass "
                       "`columns = \"%s,%s`",
                       spare->name.text, ends, unquoted);
    }
}
