/* The answer to a verification; see verdict.h. */
#include "formats/output/verdict.h"

#include <stdio.h>

/* For each kind: what the fault is about, and the words before its `actual`, if it has one. */
enum subject { ABOUT_REPORT, ABOUT_LOAD, ABOUT_ITEM };

static const struct {
    enum subject subject;
    bool has_actual;
    const char *words;
} faults[] = {
    [MKP_FAULT_UNKNOWN_KNAPSACK] = {ABOUT_REPORT, false, "a knapsack is not in the instance"},
    [MKP_FAULT_KNAPSACK_OVERUSED] = {ABOUT_LOAD, true, "is listed more often than its quantity,"},
    [MKP_FAULT_UNKNOWN_ITEM] = {ABOUT_REPORT, false, "an item is not in the instance"},
    [MKP_FAULT_ITEM_OVERUSED] = {ABOUT_ITEM, true, "has fewer copies than the number packed,"},
    [MKP_FAULT_OVER_CAPACITY] = {ABOUT_LOAD, true, "is over its capacity: its items weigh"},
    [MKP_FAULT_LOAD_WEIGHT] = {ABOUT_LOAD, true, "states the wrong weight: its items weigh"},
    [MKP_FAULT_LOAD_PROFIT] = {ABOUT_LOAD, true, "states the wrong profit: its items earn"},
    [MKP_FAULT_UNPACKED] = {ABOUT_ITEM, true,
                            "is listed wrongly in unpacked: the copies left out are"},
    [MKP_FAULT_LOWER_BOUND] = {ABOUT_REPORT, true, "lower_bound is not the packing's profit,"},
    [MKP_FAULT_UPPER_BOUND] = {ABOUT_REPORT, true, "upper_bound is below the packing's profit,"},
    [MKP_FAULT_STATUS] = {ABOUT_REPORT, false,
                          "status is optimal, but the packing does not earn upper_bound"},
    [MKP_FAULT_MULTIPLIER_COUNT] =
        {ABOUT_REPORT, true,
         "the certificate needs one multiplier for each item entry, which makes"},
    [MKP_FAULT_NEGATIVE_MULTIPLIER] = {ABOUT_ITEM, false, "has a negative multiplier"},
    [MKP_FAULT_CERTIFICATE_VALUE] =
        {ABOUT_REPORT, true, "the certificate's value is too low: its multipliers give at least"},
};

const char *certificate_status_name(mkp_certificate_status status) {
    static const char *const names[] = {[MKP_CERTIFICATE_ABSENT] = "absent",
                                        [MKP_CERTIFICATE_VERIFIED] = "verified",
                                        [MKP_CERTIFICATE_REFUTED] = "refuted",
                                        [MKP_CERTIFICATE_UNDECIDED] = "undecided"};
    return names[status];
}

static void add_fault(const struct input *input, struct claim *claim, const mkp_fault *fault) {
    char subject[REFUSAL_DETAIL_SIZE] = "";
    char spare[NUMBER_TEXT_SIZE];
    if (faults[fault->kind].subject == ABOUT_ITEM) {
        const char *id = input_id(input, ENTRY_ITEM, fault->index, spare);
        (void)snprintf(subject, sizeof subject, "item \"%.*s\" ", text_shown(text_of(id)), id);
    } else if (faults[fault->kind].subject == ABOUT_LOAD) {
        const struct load_place *places = (const void *)claim->load_places.data;
        const char *id = input_id(input, ENTRY_KNAPSACK, places[fault->index].knapsack, spare);
        (void)snprintf(subject, sizeof subject, "knapsack \"%.*s\" (packing.knapsacks[%zu]) ",
                       text_shown(text_of(id)), id, places[fault->index].position);
    }
    bool has_actual = faults[fault->kind].has_actual;
    notes_add(&claim->faults, "%s%s%s%s", subject, faults[fault->kind].words, has_actual ? " " : "",
              has_actual ? NUMBER_TEXT(fault->actual) : "");
}

static void explain(const struct claim *claim, struct verdict *verdict) {
    const mkp_findings *findings = &verdict->findings;
    char *detail = verdict->detail;
    size_t size = sizeof verdict->detail;
    if (verdict->validity == VALIDITY_REFUTED) {
        (void)snprintf(detail, size, "The report is wrong.");
        return;
    }
    int used = snprintf(detail, size, "The packing is feasible and earns %s. ",
                        NUMBER_TEXT(findings->packing_profit));
    detail += used;
    size -= (size_t)used;
    if (findings->certificate == MKP_CERTIFICATE_ABSENT)
        (void)snprintf(detail, size,
                       "The report has no certificate, so neither its upper bound nor "
                       "its optimality was checked; the certificate option adds one.");
    else if (findings->certificate == MKP_CERTIFICATE_UNDECIDED)
        (void)snprintf(detail, size,
                       "The certificate could not be decided within the limits, so no "
                       "upper bound is certified; a longer time limit may decide it.");
    else if (findings->optimality_certified)
        (void)snprintf(detail, size, "The certificate proves that no packing earns more.");
    else if (verdict->upper_bound_certified || !claim->has_upper_bound)
        (void)snprintf(detail, size, "The certificate proves that no packing earns over %s.",
                       NUMBER_TEXT(findings->certified_upper_bound));
    else
        (void)snprintf(
            detail, size,
            "The certificate covers the root bound only, and proves that no packing earns "
            "over %s. The report's tighter upper_bound, %s, rests on presolve or tree "
            "search, and was not checked.",
            NUMBER_TEXT(findings->certified_upper_bound), NUMBER_TEXT(claim->upper_bound));
}

void verdict_make(const struct input *input, struct claim *claim, const mkp_verdict *checked,
                  struct verdict *verdict) {
    const mkp_fault *fault = NULL;
    for (size_t i = 0; (fault = mkp_verdict_fault(checked, i)); i++) add_fault(input, claim, fault);
    *verdict =
        (struct verdict){.findings = *mkp_verdict_findings(checked), .problems = &claim->faults};
    mkp_findings *findings = &verdict->findings;
    if (claim->faults.count > 0) {
        verdict->validity = VALIDITY_REFUTED;
        findings->optimality_certified = false;
    } else {
        verdict->validity = findings->certificate == MKP_CERTIFICATE_UNDECIDED ? VALIDITY_UNDECIDED
                                                                               : VALIDITY_VALID;
    }
    verdict->upper_bound_certified =
        findings->certificate == MKP_CERTIFICATE_VERIFIED && claim->has_upper_bound &&
        number_compare(findings->certified_upper_bound, claim->upper_bound) <= 0;
    explain(claim, verdict);
}

void verdict_write_json(const struct input *input, const struct verdict *verdict,
                        struct buffer *out) {
    static const char *const validities[] = {
        [VALIDITY_REFUTED] = "false", [VALIDITY_UNDECIDED] = "null", [VALIDITY_VALID] = "true"};
    const mkp_findings *findings = &verdict->findings;
    bool verified = findings->certificate == MKP_CERTIFICATE_VERIFIED;
    buffer_printf(out,
                  "{\"valid\":%s,\"packing_profit\":%s,\"certificate_status\":\"%s\","
                  "\"certified_upper_bound\":%s,\"upper_bound_certified\":%s,"
                  "\"optimality_certified\":%s,\"detail\":",
                  validities[verdict->validity], NUMBER_TEXT(findings->packing_profit),
                  certificate_status_name(findings->certificate),
                  verified ? NUMBER_TEXT(findings->certified_upper_bound) : "null",
                  verdict->upper_bound_certified ? "true" : "false",
                  findings->optimality_certified ? "true" : "false");
    buffer_add_json_string(out, verdict->detail);
    buffer_add_text(out, ",\"problems\":");
    notes_write_json(verdict->problems, out);
    buffer_add_text(out, ",\"warnings\":");
    notes_write_json(&input->warnings, out);
    buffer_add_text(out, "}\n");
}
