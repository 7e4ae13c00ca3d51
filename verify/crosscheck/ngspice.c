/* Our solver against ngspice, on each island by itself. */
#include "verify/crosscheck/hearing.h"

#include "sim/analog/analog.h"

#include <math.h>

static const char *spell(struct arena *arena, double value, const char *unit)
{
    return isfinite(value) ? arena_strdup(arena, format_value(value, unit).text) : "absent";
}

static void disagree(struct testimony *testimony, struct arena *arena, const struct spice_row *row)
{
    testimony->verdict = CROSSCHECK_DISAGREES;
    testimony->signal = arena_strdup(arena, row->what);
    testimony->ours = spell(arena, row->ours, row->unit);
    testimony->theirs = spell(arena, row->theirs, row->unit);
    testimony->text = arena_format(arena, "%s: %s in sideport and %s in ngspice", row->what,
                                   testimony->ours, testimony->theirs);
}

static void conclude(struct hearing *hearing, const struct spice_check *check)
{
    struct testimony *testimony = &hearing->report->witnesses[WITNESS_NGSPICE];
    struct arena *arena = &hearing->report->arena;
    testimony->compared = check->row_count - check->disagreements;
    for (size_t i = 0; i < check->row_count; i++) {
        if (!check->rows[i].agrees) {
            disagree(testimony, arena, &check->rows[i]);
            return;
        }
    }
    if (!check->row_count) {
        testimony->text = "the analog parts give nothing to measure";
        return;
    }
    testimony->verdict = CROSSCHECK_AGREES;
    testimony->text =
        arena_format(arena, "%zu measurement%s, levels within %.0f %% and times within %.0f %%",
                     check->row_count, plural(check->row_count), 100 * SPICE_LEVEL_TOLERANCE,
                     100 * SPICE_TIME_TOLERANCE);
    hearing_omit(hearing,
                 "With ngspice, this stimulus: each input of an island is switched in turn.");
    if (*check->idle_parts)
        hearing_omit(hearing,
                     "With ngspice, all but the state at rest of %s, which no logic output or bus "
                     "line feeds.",
                     check->idle_parts);
}

/* A circuit that one solver cannot finish says nothing against the other witnesses. */
bool hearing_ngspice(struct hearing *hearing, struct diag *diag)
{
    struct spice_check check = {0};
    if (spice_check_run(hearing->netlist, hearing->config->surroundings, &check, diag))
        conclude(hearing, &check);
    else
        hearing->report->witnesses[WITNESS_NGSPICE].text =
            arena_strdup(&hearing->report->arena, diag->message);
    spice_check_finish(&check);
    return true;
}
