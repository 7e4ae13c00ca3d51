#include "api/run/summary.h"

#include "api/run/phone.h"
#include "base/core/memory.h"
#include "base/text/escape.h"
#include "base/text/text.h"
#include "base/text/units.h"
#include "report/core/print.h"
#include "sim/analog/analog.h"

#include <inttypes.h>
#include <string.h>

static void add_registers(struct call *call, const struct z80_registers *reg)
{
    const struct {
        const char *name;
        unsigned value;
    } all[] = {
        {"a", reg->a},   {"f", reg->f},   {"b", reg->b}, {"c", reg->c},   {"d", reg->d},
        {"e", reg->e},   {"h", reg->h},   {"l", reg->l}, {"ix", reg->ix}, {"iy", reg->iy},
        {"sp", reg->sp}, {"pc", reg->pc}, {"i", reg->i}, {"r", reg->r},
    };
    cJSON *object = cJSON_AddObjectToObject(call->report->json, "registers");
    for (size_t i = 0; i < ARRAY_LENGTH(all); i++)
        cJSON_AddNumberToObject(object, all[i].name, all[i].value);
}

void report_registers(struct call *call, const struct z80_registers *reg)
{
    add_registers(call, reg);
    print(call->report,
          "A=%02X F=%02X BC=%02X%02X DE=%02X%02X HL=%02X%02X IX=%04X IY=%04X SP=%04X PC=%04X\n",
          reg->a, reg->f, reg->b, reg->c, reg->d, reg->e, reg->h, reg->l, reg->ix, reg->iy, reg->sp,
          reg->pc);
}

static void report_stop(struct call *call, const struct computer *computer, enum stop stop)
{
    static const char *const phrases[] = {
        [STOP_TIME] = "Still running",      [STOP_HALT] = "Halted",
        [STOP_EXIT] = "The program exited", [STOP_TEXT] = "The text appeared",
        [STOP_INTERRUPTED] = "Interrupted",
    };
    uint64_t clocks = computer_clocks(computer);
    ps_t time = (ps_t)clocks * computer_host(computer)->clock_period;
    print(call->report, "\n%s after %s (%" PRIu64 " clocks).\n",
          computer_stalled(computer) ? "Stalled by the card" : phrases[stop],
          format_duration(time).text, clocks);
    cJSON_AddStringToObject(call->report->json, "stop", stop_name(stop));
    cJSON_AddNumberToObject(call->report->json, "clocks", (double)clocks);
    cJSON_AddNumberToObject(call->report->json, "ns", ps_to_ns(time));
}

static void report_screen(struct call *call, const struct machine *machine)
{
    char *text = machine_screen_text(machine);
    cJSON_AddStringToObject(call->report->json, "screen_text", text);
    size_t length = strlen(text);
    while (length > 0 && text_is_space(text[length - 1]))
        text[--length] = '\0';
    if (length > 0) {
        print_styled(call->report, STYLE_BOLD, "\nScreen\n");
        struct lines lines = {.rest = text + strspn(text, "\n")};
        struct strbuf shown = {0};
        for (const char *line; (line = lines_next(&lines));) {
            strbuf_append(&shown, *line ? "  " : "");
            escape_terminal_lines(&shown, line); /* a console has tabs */
            strbuf_append_char(&shown, '\n');
        }
        print_raw(call->report, strbuf_text(&shown));
        strbuf_finish(&shown);
    }
    free(text);
}

void report_summary(struct call *call, const struct session *session, enum stop stop,
                    bool prints_registers)
{
    report_screen(call, computer_machine(session->computer));
    report_stop(call, session->computer, stop);
    if (prints_registers)
        report_registers(call, computer_registers(session->computer));
    else
        add_registers(call, computer_registers(session->computer));
    probes_report(&session->probes, call, computer_sim(session->computer),
                  session->probes.count > 0);
    if (stop == STOP_HALT || stop == STOP_EXIT)
        analog_let_relays_rest(computer_sim(session->computer));
    report_phone(call, computer_sim(session->computer));
}
