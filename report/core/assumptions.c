#include "report/core/core.h"

void report_sentences(struct report *report, const struct sentences *all,
                      const struct sentences *brief)
{
    static const char lead[] = "Assumed: ";
    result_add_texts(report->json, "assumptions", all->items, all->count);
    if (brief->count == 0)
        return;

    struct strbuf paragraph = {0};
    for (size_t i = 0; i < brief->count; i++)
        strbuf_printf(&paragraph, "%s%s", i ? " " : "", brief->items[i]);
    print_gap(report);
    print_styled(report, STYLE_DIM, "%s", lead);
    print_wrapped(report, STYLE_DIM, sizeof lead - 1, "%s%s",
                  arena_take(&report->scratch, &paragraph),
                  brief == all ? "" : " --json has the full list.");
}

void report_assumptions(struct report *report, const struct computer_config *config,
                        unsigned topics, const char *const *more, size_t count)
{
    struct sentences all = {0};
    struct sentences brief = {0};
    assumptions_in_full(&all, config, true);
    assumptions_in_brief(&brief, config, topics);
    for (size_t i = 0; i < count; i++) {
        sentences_add(&all, "%s", more[i]);
        sentences_add(&brief, "%s", more[i]);
    }
    report_sentences(report, &all, &brief);
    sentences_finish(&all);
    sentences_finish(&brief);
}
