#include "verify/plan/checks/expect.h"

#include "base/text/text.h"
#include "base/text/units.h"
#include "sim/analog/phone.h"
#include "verify/common/voltmeter.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_SCREEN_SHOWN = 240
};

struct judging {
    const struct expectation *wanted;
    const struct scene *scene;
    struct netlist_point point;
    const struct pin_history *history;
    struct strbuf *expected, *observed;
};

static void append_bits(struct strbuf *out, unsigned width, unsigned value, unsigned undriven)
{
    for (unsigned bit = width; bit-- > 0;)
        strbuf_append(out, undriven >> bit & 1 ? "z" : value >> bit & 1 ? "1" : "0");
}

/* The value is spelt as the plan spelt the pattern. */
static bool judge_value(const struct judging *j, const char *name, unsigned width, unsigned value)
{
    const struct bit_pattern *bits = &j->wanted->bits;
    strbuf_printf(j->expected, "%s = %s", name, bits->text);
    strbuf_printf(j->observed, "%s = ", name);
    if (strlen(bits->text) == width)
        append_bits(j->observed, width, value, 0);
    else
        strbuf_printf(j->observed, "%0*X", (int)width / 4, value);
    return (value & bits->cared) == bits->value;
}

static bool judge_register(const struct judging *j)
{
    uint16_t value = 0;
    const char *name = j->wanted->name;
    unsigned width = register_by_name(computer_registers(j->scene->computer), name, &value);
    return judge_value(j, name, width, value);
}

static bool judge_memory(const struct judging *j)
{
    char *name = must_format("the byte at %04X", j->wanted->address);
    int byte = machine_peek(computer_machine(j->scene->computer), j->wanted->address);
    bool met = judge_value(j, name, 8, byte < 0 ? 0 : (unsigned)byte);
    free(name);
    if (byte >= 0)
        return met;
    strbuf_clear(j->observed);
    strbuf_append(j->observed, "the host has no memory there");
    return false;
}

static bool judge_read(const struct judging *j)
{
    const struct bit_pattern *bits = &j->wanted->bits;
    const struct bus_cycle *in = j->scene->last_in;
    strbuf_printf(j->expected, "the IN reads %s", bits->text);
    if (!in) {
        strbuf_append(j->observed, "the step made no IN");
        return false;
    }
    strbuf_printf(j->observed, "port %02X gave ", in->address & UINT8_MAX);
    append_bits(j->observed, 8, in->data, in->undriven);
    if (in->undriven == UINT8_MAX)
        strbuf_printf(j->observed, ": nothing drove the bus, which the Z80 read as %02X", in->data);
    else if (in->undriven)
        strbuf_append(j->observed, " (z is undriven)");
    return (in->data & bits->cared) == bits->value &&
           (in->undriven & (bits->cared | bits->undriven)) == bits->undriven;
}

static bool judge_level(const struct judging *j)
{
    enum level level = sim_level(computer_sim(j->scene->computer), j->point);
    strbuf_printf(j->expected, "%s at %c", j->wanted->name, level_char(j->wanted->level));
    strbuf_printf(j->observed, "%s at %c", j->wanted->name, level_char(level));
    return level == j->wanted->level;
}

static bool judge_volts(const struct judging *j)
{
    const struct sim *sim = computer_sim(j->scene->computer);
    double volts = 0;
    bool known = voltmeter_read(sim, j->point.net, &volts);
    strbuf_printf(j->expected, "%s %s", j->wanted->name, j->wanted->range.text);
    if (known)
        strbuf_printf(j->observed, "%s at %s V", j->wanted->name, format_fixed(volts, 3).text);
    else
        strbuf_printf(j->observed, "%s at an unknown voltage", j->wanted->name);
    return known && range_holds(&j->wanted->range, volts);
}

static bool judge_changes(const struct judging *j)
{
    strbuf_printf(j->expected, "changes of %s: %s", j->wanted->name, j->wanted->range.text);
    strbuf_printf(j->observed, "%" PRIu64, j->history->changes);
    return range_holds(&j->wanted->range, (double)j->history->changes);
}

static bool judge_pulses(const struct judging *j)
{
    const struct pin_history *history = j->history;
    const struct range *width = &j->wanted->second;
    strbuf_printf(j->expected, "pulses of %s to %c: %s", j->wanted->name,
                  level_char(j->wanted->level), j->wanted->range.text);
    if (width->text)
        strbuf_printf(j->expected, ", lasting %s", width->text);
    strbuf_printf(j->observed, "%" PRIu64, history->pulses);
    if (history->pulses > 0)
        strbuf_printf(j->observed, ", lasting %s", format_duration(history->shortest).text);
    if (history->pulses > 0 && history->longest > history->shortest)
        strbuf_printf(j->observed, " to %s", format_duration(history->longest).text);
    return range_holds(&j->wanted->range, (double)history->pulses) &&
           (history->pulses == 0 || (range_holds(width, (double)history->shortest) &&
                                     range_holds(width, (double)history->longest)));
}

static bool all_within(const struct range *range, const struct phone_report *heard,
                       struct phone_range seen)
{
    return !range->text || (heard->rate_measured && range_holds(range, seen.least) &&
                            range_holds(range, seen.most));
}

static bool judge_phone(const struct judging *j)
{
    const struct expectation *wanted = j->wanted;
    struct phone_report heard = {0};
    struct diag unused;
    phone_listen(computer_sim(j->scene->computer), phone_limits_find(NULL, &unused), &heard);
    strbuf_printf(j->expected, "the exchange hears %s", *wanted->text ? wanted->text : "no digits");
    if (wanted->range.text)
        strbuf_printf(j->expected, ", at %s pulses a second", wanted->range.text);
    if (wanted->second.text)
        strbuf_printf(j->expected, ", with %s%% break", wanted->second.text);

    if (heard.has_line)
        strbuf_printf(j->observed, "it heard %s", *heard.digits ? heard.digits : "no digits");
    else
        strbuf_append(j->observed, "the board has no telephone line");
    if (heard.rate_measured)
        strbuf_printf(j->observed, ", at %.2f to %.2f pulses a second, with %.1f to %.1f%% break",
                      heard.pps_seen.least, heard.pps_seen.most, heard.break_seen.least,
                      heard.break_seen.most);
    bool met = heard.has_line && strcmp(heard.digits, wanted->text) == 0 &&
               all_within(&wanted->range, &heard, heard.pps_seen) &&
               all_within(&wanted->second, &heard, heard.break_seen);
    phone_report_finish(&heard);
    return met;
}

static bool judge_screen(const struct judging *j)
{
    char *screen = machine_screen_text(computer_machine(j->scene->computer));
    bool met = strstr(screen, j->wanted->text) != NULL;
    strbuf_printf(j->expected, "\"%s\" on the screen", j->wanted->text);
    const char *at = text_skip_spaces(screen);
    strbuf_append(j->observed, *at ? "the screen reads:" : "the screen is blank");
    while (*at && j->observed->length < MOST_SCREEN_SHOWN) {
        size_t length = 1;
        while (at[length] && !text_is_space(at[length]))
            length++;
        strbuf_printf(j->observed, " %.*s", (int)length, at);
        at = text_skip_spaces(at + length);
    }
    strbuf_append(j->observed, *at ? " ..." : "");
    free(screen);
    return met;
}

static bool judge_halted(const struct judging *j)
{
    struct computer *computer = j->scene->computer;
    bool wanted = j->wanted->level == LEVEL_1;
    strbuf_append(j->expected, wanted ? "the program has ended" : "the program is still running");
    strbuf_printf(j->observed, "%s at %04X, after %s", j->scene->halted ? "ended" : "running",
                  computer_registers(computer)->pc, format_duration(computer_time(computer)).text);
    return j->scene->halted == wanted;
}

bool expectation_met(const struct expectation *expectation, const struct scene *scene,
                     struct netlist_point point, const struct pin_history *history,
                     struct strbuf *expected, struct strbuf *observed)
{
    /* Findings are judged apart, one failure each. */
    static bool (*const judges[EXPECT_NO_WARNINGS])(const struct judging *) = {
        [EXPECT_REGISTER] = judge_register, [EXPECT_READ] = judge_read,
        [EXPECT_MEMORY] = judge_memory,     [EXPECT_LEVEL] = judge_level,
        [EXPECT_VOLTS] = judge_volts,       [EXPECT_CHANGES] = judge_changes,
        [EXPECT_PULSES] = judge_pulses,     [EXPECT_PHONE] = judge_phone,
        [EXPECT_SCREEN] = judge_screen,     [EXPECT_HALTED] = judge_halted,
    };
    struct judging judging = {expectation, scene, point, history, expected, observed};
    return expectation->kind == EXPECT_NO_WARNINGS || judges[expectation->kind](&judging);
}
