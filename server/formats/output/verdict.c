/* The answer to a verification; see verdict.h. */
#include "formats/output/verdict.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* For each kind: what the fault is about, and the words before its `actual`, if it has one. A fault
 * that names a second thing has it after `words`, and then `more_words`. */
enum subject { ABOUT_REPORT, ABOUT_LOAD, ABOUT_ITEM };
enum other { NAMES_NOTHING, NAMES_ITEM, NAMES_RESOURCE };

static const struct {
    enum subject subject;
    bool has_actual;
    const char *words;
    enum other other;
    const char *more_words;
} faults[] = {
    [MKP_FAULT_UNKNOWN_KNAPSACK] = {ABOUT_REPORT, false,
                                    .words = "a knapsack is not in the instance"},
    [MKP_FAULT_KNAPSACK_OVERUSED] = {ABOUT_LOAD, true,
                                     .words = "is listed more often than its quantity,"},
    [MKP_FAULT_UNKNOWN_ITEM] = {ABOUT_REPORT, false, .words = "an item is not in the instance"},
    [MKP_FAULT_ITEM_OVERUSED] = {ABOUT_ITEM, true,
                                 .words = "has fewer copies than the number packed,"},
    [MKP_FAULT_OVER_CAPACITY] = {ABOUT_LOAD, true,
                                 .words = "is over its capacity: its items weigh"},
    [MKP_FAULT_LOAD_WEIGHT] = {ABOUT_LOAD, true,
                               .words = "states the wrong weight: its items weigh"},
    [MKP_FAULT_LOAD_PROFIT] = {ABOUT_LOAD, true,
                               .words = "states the wrong profit: its items earn"},
    [MKP_FAULT_UNPACKED] = {ABOUT_ITEM, true,
                            .words = "is listed wrongly in unpacked: the copies left out are"},
    [MKP_FAULT_LOWER_BOUND] = {ABOUT_REPORT, true,
                               .words = "lower_bound is not the packing's profit,"},
    [MKP_FAULT_UPPER_BOUND] = {ABOUT_REPORT, true,
                               .words = "upper_bound is below the packing's profit,"},
    [MKP_FAULT_STATUS] = {ABOUT_REPORT, false,
                          .words = "status is optimal, but the packing does not earn upper_bound"},
    [MKP_FAULT_MULTIPLIER_COUNT] =
        {ABOUT_REPORT, true,
         .words = "the certificate needs one multiplier for each item entry, which makes"},
    [MKP_FAULT_NEGATIVE_MULTIPLIER] = {ABOUT_ITEM, false, .words = "has a negative multiplier"},
    [MKP_FAULT_CERTIFICATE_VALUE] =
        {ABOUT_REPORT, true,
         .words = "the certificate's value is too low: its multipliers give at least"},
    [MKP_FAULT_NOT_ALLOWED] = {ABOUT_LOAD, false, "holds item", NAMES_ITEM,
                               ", which is not allowed there"},
    [MKP_FAULT_OVER_LIMIT] = {ABOUT_LOAD, true, "is over its limit of", NAMES_RESOURCE,
                              ": its items use"},
    [MKP_FAULT_TOO_MANY_ITEMS] = {ABOUT_LOAD, true,
                                  .words = "is over its max_items: its items number"},
    [MKP_FAULT_TOO_MANY_CLASSES] = {ABOUT_LOAD, true,
                                    .words = "is over its max_classes: its classes number"},
    [MKP_FAULT_REQUIRED] = {ABOUT_ITEM, true, .words = "is required, but the copies left out are"},
    [MKP_FAULT_REQUIRES] = {ABOUT_ITEM, true, "is packed and requires item", NAMES_ITEM,
                            ", of which the copies left out are"},
    [MKP_FAULT_LOAD_USE] = {ABOUT_LOAD, true, "states the wrong use of", NAMES_RESOURCE,
                            ": its items use"},
    [MKP_FAULT_LOAD_CLASSES] = {ABOUT_LOAD, true,
                                .words = "states the wrong number of classes: it holds"},
    [MKP_FAULT_COST] = {ABOUT_REPORT, true,
                        .words = "packing.cost is not what the knapsacks in use cost,"},
    [MKP_FAULT_KNAPSACKS_USED] =
        {ABOUT_REPORT, true,
         .words = "packing.knapsacks_used is not the number that hold anything,"},
    [MKP_FAULT_OUTCOME] =
        {ABOUT_REPORT, false,
         .words = "status says that there is no packing, but one is listed, or its lower_bound"},
    [MKP_FAULT_NOTHING_REQUIRED] =
        {ABOUT_REPORT, false,
         .words = "status is infeasible, but no item is required; was it solved with pack_all?"},
};

const char *certificate_status_name(mkp_certificate_status status) {
    static const char *const names[] = {[MKP_CERTIFICATE_ABSENT] = "absent",
                                        [MKP_CERTIFICATE_VERIFIED] = "verified",
                                        [MKP_CERTIFICATE_REFUTED] = "refuted",
                                        [MKP_CERTIFICATE_UNDECIDED] = "undecided"};
    return names[status];
}

static void name_other(const struct input *input, const mkp_fault *fault,
                       char text[REFUSAL_DETAIL_SIZE]) {
    char spare[NUMBER_TEXT_SIZE];
    const char *name = faults[fault->kind].other == NAMES_ITEM
                           ? input_id(input, ENTRY_ITEM, fault->other, spare)
                           : rules_resource_name(&input->rules, fault->other);
    (void)snprintf(text, REFUSAL_DETAIL_SIZE, " \"%.*s\"%s", text_shown(text_of(name)), name,
                   faults[fault->kind].more_words);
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
    char rest[REFUSAL_DETAIL_SIZE] = "";
    bool of_objective =
        fault->kind == MKP_FAULT_LOWER_BOUND || fault->kind == MKP_FAULT_UPPER_BOUND;
    if (faults[fault->kind].other != NAMES_NOTHING) name_other(input, fault, rest);
    if (of_objective && input->rules.of[RULE_COST].count > 0)
        (void)snprintf(rest, sizeof rest, " less its cost,");
    bool has_actual = faults[fault->kind].has_actual;
    notes_add(&claim->faults, "%s%s%s%s%s", subject, faults[fault->kind].words, rest,
              has_actual ? " " : "", has_actual ? NUMBER_TEXT(fault->actual) : "");
}

/* How to speak of what a packing achieves: "earns 7", "earns more", "earns over 7". */
static const struct idiom {
    const char *verb, *better, *beyond, *unit;
    int sign;
} idioms[] = {[OBJECTIVE_PROFIT] = {"earns", "more", "over", "", 1},
              [OBJECTIVE_COST] = {"costs", "less", "under", "", -1},
              [OBJECTIVE_KNAPSACKS] = {"uses", "fewer", "under", " of the knapsacks", -1}};

static mkp_number as_said(const struct idiom *idiom, mkp_number objective) {
    return (mkp_number){idiom->sign * objective.digits, objective.exponent};
}

__attribute__((format(printf, 2, 3))) static void say(struct verdict *verdict, const char *format,
                                                      ...) {
    size_t used = strlen(verdict->detail);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(verdict->detail + used, sizeof verdict->detail - used, format, arguments);
    va_end(arguments);
}

static void explain_infeasibility(struct verdict *verdict) {
    mkp_certificate_status certificate = verdict->findings.certificate;
    if (verdict->findings.infeasibility_certified)
        say(verdict, "The certificate proves that no packing obeys the rules.");
    else if (certificate == MKP_CERTIFICATE_ABSENT)
        say(verdict, "The report has no certificate, so its claim that no packing exists was not "
                     "checked; the certificate option adds one.");
    else if (certificate == MKP_CERTIFICATE_UNDECIDED)
        say(verdict, "The certificate could not be decided within the limits, so the claim that no "
                     "packing exists is not certified; a longer time limit may decide it.");
    else
        say(verdict, "The certificate is true, but its value is not negative. The claim that no "
                     "packing exists rests on presolve or tree search, and was not checked.");
}

static void explain_bound(const struct idiom *idiom, const struct claim *claim,
                          struct verdict *verdict) {
    const mkp_findings *findings = &verdict->findings;
    mkp_number bound = as_said(idiom, findings->certified_upper_bound);
    if (findings->certificate == MKP_CERTIFICATE_ABSENT)
        say(verdict, "The report has no certificate, so neither its upper bound nor its optimality "
                     "was checked; the certificate option adds one.");
    else if (findings->certificate == MKP_CERTIFICATE_UNDECIDED)
        say(verdict, "The certificate could not be decided within the limits, so no upper bound is "
                     "certified; a longer time limit may decide it.");
    else if (findings->optimality_certified)
        say(verdict, "The certificate proves that no packing %s %s.", idiom->verb, idiom->better);
    else if (verdict->upper_bound_certified || !claim->has_upper_bound)
        say(verdict, "The certificate proves that no packing %s %s %s%s.", idiom->verb,
            idiom->beyond, NUMBER_TEXT(bound), idiom->unit);
    else
        say(verdict,
            "The certificate covers the root bound only, and proves that no packing %s %s %s%s. "
            "The report's tighter upper_bound, %s, rests on presolve or tree search, and was not "
            "checked.",
            idiom->verb, idiom->beyond, NUMBER_TEXT(bound), idiom->unit,
            NUMBER_TEXT(claim->upper_bound));
}

static void explain_packing(const struct idiom *idiom, struct verdict *verdict) {
    const mkp_findings *findings = &verdict->findings;
    say(verdict, "The packing is feasible and %s %s%s", idiom->verb,
        NUMBER_TEXT(as_said(idiom, findings->objective)), idiom->unit);
    if (idiom->sign > 0 && findings->packing_cost.digits > 0)
        say(verdict, ", after costs of %s", NUMBER_TEXT(findings->packing_cost));
    say(verdict, ". ");
}

static void explain(const struct idiom *idiom, const struct claim *claim, struct verdict *verdict) {
    if (verdict->validity == VALIDITY_REFUTED) {
        say(verdict, "The report is wrong.");
    } else if (claim->outcome == MKP_INFEASIBLE) {
        explain_infeasibility(verdict);
    } else {
        if (claim->outcome == MKP_PACKED)
            explain_packing(idiom, verdict);
        else
            say(verdict, "The report has no packing. ");
        explain_bound(idiom, claim, verdict);
    }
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
        findings->optimality_certified = findings->infeasibility_certified = false;
    } else {
        verdict->validity = findings->certificate == MKP_CERTIFICATE_UNDECIDED ? VALIDITY_UNDECIDED
                                                                               : VALIDITY_VALID;
    }
    verdict->has_bound =
        findings->certificate == MKP_CERTIFICATE_VERIFIED && claim->outcome != MKP_INFEASIBLE;
    verdict->upper_bound_certified =
        verdict->has_bound && claim->has_upper_bound &&
        number_compare(findings->certified_upper_bound, claim->upper_bound) <= 0;
    explain(&idioms[input->rules.objective], claim, verdict);
}

void verdict_write_json(const struct input *input, const struct verdict *verdict,
                        struct buffer *out) {
    static const char *const validities[] = {
        [VALIDITY_REFUTED] = "false", [VALIDITY_UNDECIDED] = "null", [VALIDITY_VALID] = "true"};
    const mkp_findings *findings = &verdict->findings;
    buffer_printf(out,
                  "{\"valid\":%s,\"packing_profit\":%s,\"certificate_status\":\"%s\","
                  "\"certified_upper_bound\":%s,\"upper_bound_certified\":%s,"
                  "\"optimality_certified\":%s,\"infeasibility_certified\":%s,"
                  "\"packing_cost\":%s,\"detail\":",
                  validities[verdict->validity], NUMBER_TEXT(findings->packing_profit),
                  certificate_status_name(findings->certificate),
                  verdict->has_bound ? NUMBER_TEXT(findings->certified_upper_bound) : "null",
                  verdict->upper_bound_certified ? "true" : "false",
                  findings->optimality_certified ? "true" : "false",
                  findings->infeasibility_certified ? "true" : "false",
                  NUMBER_TEXT(findings->packing_cost));
    buffer_add_json_string(out, verdict->detail);
    buffer_add_text(out, ",\"problems\":");
    notes_write_json(verdict->problems, out);
    buffer_add_text(out, ",\"warnings\":");
    notes_write_json(&input->warnings, out);
    buffer_add_text(out, "}\n");
}
