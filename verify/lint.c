#include "verify/lint/linter.h"

#include "sim/chip_reports.h"
#include "verify/cones.h"

/* What a chip's pins read where they are tied to a supply; the rest are X. */
static struct levels tied_signals(const struct netlist *netlist, const struct component *chip)
{
    const struct logic *logic = &chip->part->logic;
    struct levels signals = {.unknown = ~UINT64_C(0)};
    for (unsigned signal = 0; signal < logic->signal_count; signal++) {
        int pin = logic->signals[signal].pin;
        const struct net *net = pin < 0 ? NULL : &netlist->nets[chip->nets[pin]];
        if (net && net->is_supply)
            levels_set(&signals, signal,
                       net->volts > chip->part->dc.threshold_volts ? LEVEL_1 : LEVEL_0);
    }
    logic_update_nodes(logic, &signals);
    return signals;
}

enum drive pin_drive(const struct netlist *netlist, struct pin_ref pin)
{
    const struct component *chip = &netlist->components[pin.component];
    const struct logic_output *output = pin_output(netlist, pin);
    if (!chip->powered)
        return DRIVE_NONE;
    if (chip->part->kind == PART_OSCILLATOR && netlist_pin(netlist, pin)->role == PIN_OUTPUT)
        return DRIVE_ALWAYS;
    if (!output)
        return DRIVE_NONE;
    enum level enabled =
        output->enable.length ? expr_eval(&output->enable, tied_signals(netlist, chip)) : LEVEL_1;
    if (enabled == LEVEL_0)
        return DRIVE_NONE;
    if (output->open_collector)
        return DRIVE_OPEN_COLLECTOR;
    return enabled == LEVEL_1 ? DRIVE_ALWAYS : DRIVE_THREE_STATE;
}

bool pin_listens(const struct netlist *netlist, struct pin_ref pin)
{
    const struct component *chip = &netlist->components[pin.component];
    enum pin_role role = netlist_pin(netlist, pin)->role;
    return chip->powered && chip->part->kind == PART_LOGIC &&
           (role == PIN_INPUT || role == PIN_BIDIRECTIONAL);
}

const char *lint_pin(struct linter *linter, struct pin_ref pin)
{
    char name[PIN_NAME_SIZE];
    return arena_strdup(&linter->report->arena, netlist_pin_name(linter->netlist, pin, name));
}

const char *lint_pins(struct linter *linter, const struct finding_site *site)
{
    char *list = site_pin_list(linter->netlist, site);
    const char *kept = arena_strdup(&linter->report->arena, list);
    free(list);
    return kept;
}

struct finding_site lint_site(const struct linter *linter, struct pin_ref pin)
{
    return (struct finding_site){
        .net = netlist_net_of(linter->netlist, pin), .pin_count = 1, .pins = {pin}};
}

struct lint_finding *lint_add(struct linter *linter, enum severity severity, const char *kind,
                              const struct finding_site *site, const char *format, ...)
{
    struct lint_report *report = linter->report;
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vformat(&report->arena, format, arguments);
    va_end(arguments);
    *ARRAY_PUSH(report->findings, report->count) = (struct lint_finding){
        .kind = kind, .severity = severity, .site = *site, .message = message};
    return &report->findings[report->count - 1];
}

void lint_set_pins(struct linter *linter, struct lint_finding *finding, const struct pin_ref *pins,
                   size_t count)
{
    size_t taken = 0;
    while (taken < count && finding->site.pin_count < FINDING_MAX_PINS)
        finding_site_add(&finding->site, pins[taken++]);
    finding->more_pin_count = count - taken;
    if (taken < count)
        finding->more_pins =
            arena_copy(&linter->report->arena, pins + taken, count - taken, sizeof *pins);
}

static void put_errors_first(struct lint_report *report)
{
    struct lint_finding *sorted = must_alloc(report->count + 1, sizeof *sorted);
    size_t count = 0;
    for (int severity = SEVERITY_ERROR; severity >= SEVERITY_NOTE; severity--) {
        for (size_t i = 0; i < report->count; i++) {
            if ((int)report->findings[i].severity == severity)
                sorted[count++] = report->findings[i];
        }
    }
    free(report->findings);
    report->findings = sorted;
}

struct lint_report *lint_netlist(const struct netlist *netlist, const struct host_desc *host)
{
    struct linter linter = {netlist, host, must_alloc(1, sizeof *linter.report)};
    lint_wiring(&linter);
    lint_levels(&linter);
    lint_highs(&linter);
    put_errors_first(linter.report);
    return linter.report;
}

void lint_report_destroy(struct lint_report *report)
{
    if (!report)
        return;
    free(report->findings);
    arena_finish(&report->arena);
    free(report);
}

bool lint_failed(const struct lint_report *report)
{
    return report->count && report->findings[0].severity == SEVERITY_ERROR;
}
