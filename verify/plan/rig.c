#include "verify/plan/plan.h"

#include "verify/ports/ports.h"

struct variant rig_variant(const struct rig *rig, const char *revision)
{
    const struct netlist *own = rig->computer.netlist;
    struct variant variant = {.revision = revision ? revision : own->revision};
    variant_add(&variant, own->edits, own->edit_count);
    return variant;
}

void variant_add(struct variant *variant, const char *const *edits, size_t count)
{
    for (size_t i = 0; i < count; i++)
        *ARRAY_PUSH(variant->edits, variant->edit_count) = edits[i];
}

void variant_finish(struct variant *variant)
{
    free((void *)variant->edits);
    *variant = (struct variant){0};
}

bool specimen_open(struct specimen *specimen, const struct rig *rig, struct variant variant)
{
    struct diag diag;
    struct netlist *netlist =
        board_build(rig->board, variant.revision, variant.edits, variant.edit_count, &diag);
    variant_finish(&variant);
    *specimen = (struct specimen){
        .rig = rig,
        .netlist = netlist,
        .problem = netlist ? NULL : must_strdup(diag.message),
        .computer = rig->computer,
    };
    specimen->computer.netlist = netlist;
    return netlist != NULL;
}

void specimen_close(struct specimen *specimen)
{
    port_survey_destroy(specimen->survey);
    lint_result_destroy(specimen->wiring);
    netlist_destroy(specimen->netlist);
    free(specimen->problem);
}

const struct port_survey *specimen_survey(struct specimen *specimen)
{
    struct diag no_connector;
    if (!specimen->survey)
        specimen->survey =
            ports_survey(&(struct ports_config){.computer = specimen->computer}, &no_connector);
    return specimen->survey;
}
