#include "verify/figures/figures.h"

#include "host/observe/observe.h"
#include "verify/dial/dial.h"
#include "verify/figures/cycles.h"
#include "verify/ports/ports.h"
#include "verify/timing/timing.h"

/* The first digit, with the length of a break on either side; without a digit, the whole call. */
static struct diagram_options find_first_digit(const struct check_call *call)
{
    for (size_t i = 0; i < call->heard.event_count; i++) {
        const struct phone_event *event = &call->heard.events[i];
        if (event->kind == PHONE_DIGIT)
            return (struct diagram_options){
                .from = ps_max(0, event->time - event->mean_break),
                .to = ps_min(call->end, event->time + event->duration + event->mean_break),
                .origin = event->time,
            };
    }
    return (struct diagram_options){.to = call->end};
}

/* Dials again, only as far as the diagram goes. */
static struct excerpt record_first_digit(const struct check_call *call)
{
    struct excerpt excerpt = {recording_create(0), find_first_digit(call)};
    struct probe_sink sink = recording_sink(excerpt.recording);
    struct dialler dialler = *call->dialler;
    dialler.time_limit = excerpt.view.to;
    struct diag dialled_before;
    struct computer *computer = computer_create(&call->computer, &dialled_before);
    if (!computer)
        return excerpt;
    struct trace *trace =
        trace_create(computer, &(struct trace_config){.extent = TRACE_PROBES}, &sink);
    computer_power_on(computer);
    trace_start(trace);
    dial_run(&dialler, computer, NULL, NULL);
    trace_stop(trace);
    trace_destroy(trace);
    computer_destroy(computer);
    return excerpt;
}

struct studio {
    const struct matrix *matrix;
    struct figures *figures;
};

static void make_figures(void *context, size_t index)
{
    const struct studio *studio = context;
    const struct matrix_row *row = &studio->matrix->rows[index];
    struct figures *figures = &studio->figures[index];
    if (!row->specimen.netlist)
        return;
    for (size_t column = 0; column < studio->matrix->rig->check_count; column++) {
        const struct check_result *kept = &row->cells[column].result;
        figures->survey = figures->survey ? figures->survey : kept->survey;
        figures->margins = figures->margins ? figures->margins : kept->margins;
        figures->call = figures->call ? figures->call : kept->call;
    }
    struct computer_config config = row->specimen.computer;
    config.machine.rom_dir = NULL;
    figures->host = config.machine.host;
    struct ports_config all = {.computer = config, .memory = ports_hears_memory(config.netlist)};
    struct diag no_connector;
    if (!figures->survey)
        figures->survey = figures->own.survey = ports_survey(&all, &no_connector);
    if (!figures->margins)
        figures->margins = figures->own.margins = timing_analyse(&config, &no_connector);
    if (figures->survey)
        record_cycles(figures, &config);
    if (figures->call && figures->call->heard.pulses > 0)
        figures->first_digit = record_first_digit(figures->call);
}

struct figures *figures_create(const struct matrix *matrix, struct diag *diag)
{
    struct studio studio = {matrix, must_alloc(matrix->row_count, sizeof *studio.figures)};
    parallel_for(&(struct workers){.jobs = matrix->rig->workers.jobs}, matrix->row_count,
                 make_figures, &studio);
    if (!rig_is_interrupted(matrix->rig))
        return studio.figures;
    diag_fail(diag, "interrupted before the HTML report was complete");
    figures_destroy(studio.figures, matrix);
    return NULL;
}

void figures_destroy(struct figures *figures, const struct matrix *matrix)
{
    for (struct figures *row = figures; row < figures + matrix->row_count; row++) {
        for (size_t i = 0; i < FIGURE_CYCLES; i++)
            recording_destroy(row->cycles[i].recording);
        recording_destroy(row->first_digit.recording);
        check_result_finish(&row->own);
    }
    free(figures);
}
