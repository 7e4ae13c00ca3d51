#include "verify/faults/coverage.h"

bool coverage_catches(const struct coverage *coverage, const struct behaviour *behaviour,
                      size_t column)
{
    enum check_status sound = coverage->sound_statuses[column];
    enum check_status faulty = behaviour->statuses[column];
    return sound != faulty && sound != CHECK_NOT_RUN && faulty != CHECK_NOT_RUN;
}

static bool is_detected(const struct coverage *coverage, const struct behaviour *behaviour)
{
    for (size_t column = 0; column < coverage->check_count; column++) {
        if (coverage_catches(coverage, behaviour, column))
            return true;
    }
    return false;
}

enum fault_verdict coverage_verdict(const struct coverage *coverage,
                                    const struct behaviour *behaviour)
{
    if (is_detected(coverage, behaviour))
        return VERDICT_DETECTED;
    if (behaviour->problem || !coverage->visibility)
        return VERDICT_UNKNOWN;
    return *behaviour->remark ? VERDICT_ESCAPES : VERDICT_HIDDEN;
}

static void describe_fault(void *context, size_t index, struct variant *variant)
{
    const struct coverage *coverage = context;
    variant->revision = coverage->sound.revision;
    variant_add(variant, coverage->sound.edits, coverage->sound.edit_count);
    variant_add(variant, &coverage->list.faults[index].edit, 1);
}

static void look_from_outside(void *context, size_t index, const struct computer_config *computer,
                              const struct behaviour *so_far, struct strbuf *remark)
{
    (void)index;
    const struct coverage *coverage = context;
    if (coverage->visibility && !is_detected(coverage, so_far))
        visibility_shows(coverage->visibility, computer->netlist, remark);
}

void coverage_begin(struct coverage *coverage, struct campaign *campaign, struct variant sound,
                    const enum check_status *statuses)
{
    *coverage = (struct coverage){
        .list = faults_enumerate(campaign->computer.netlist),
        .sound = sound,
        .sound_statuses = statuses,
        .check_count = campaign->check_count,
        .visibility = visibility_create(&campaign->computer),
    };
    campaign->count = coverage->list.count;
    campaign->describe = describe_fault;
    campaign->examine = look_from_outside;
    campaign->context = coverage;
}

void coverage_finish(struct coverage *coverage)
{
    fault_list_finish(&coverage->list);
    visibility_destroy(coverage->visibility);
}
