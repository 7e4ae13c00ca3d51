/* The I/O log and the CPU log. */
#include "report/run/run.h"

#include <inttypes.h>

/* A negative width sets the cell to the left. Each table ends with the label. */
struct column {
    const char *name;
    int width;
};

static const struct column io_columns[] = {
    {"seconds", 12}, {"pc", -4},   {"instruction", -13}, {"dir", -3},
    {"port", -4},    {"byte", -4}, {"answered", 0},      {"label", 0},
};

static const struct column cpu_columns[] = {
    {"seconds", 12}, {"pc", -4},   {"bytes", -11}, {"instruction", -16}, {"af", -4},
    {"bc", -4},      {"de", -4},   {"hl", -4},     {"ix", -4},           {"iy", -4},
    {"sp", -4},      {"flags", 0}, {"label", 0},
};

static void write_line(const struct log_format *log, const struct column *columns,
                       const char *const *cells, size_t count)
{
    struct strbuf line = {0};
    for (size_t i = 0; i < count; i++) {
        if (log->csv) {
            strbuf_append(&line, i > 0 ? "," : "");
            escape_csv(&line, cells[i]);
        } else if (i + 1 < count) {
            strbuf_printf(&line, "%s%*s", i > 0 ? "  " : "", columns[i].width, cells[i]);
        } else if (*cells[i]) {
            strbuf_printf(&line, "  ; %s", cells[i]);
        }
    }
    fprintf(log->stream, "%s\n", strbuf_text(&line));
    strbuf_finish(&line);
}

static void write_heading(const struct log_format *log, const struct column *columns, size_t count)
{
    const char *names[ARRAY_LENGTH(cpu_columns)] = {0};
    for (size_t i = 0; i < count; i++)
        names[i] = log->csv || i + 1 < count ? columns[i].name : "";
    write_line(log, columns, names, count);
}

static struct short_text spell_seconds(ps_t time)
{
    struct short_text cell;
    snprintf(cell.text, sizeof cell.text, "%" PRId64 ".%09" PRId64, time / PS_PER_S,
             time % PS_PER_S / PS_PER_NS);
    return cell;
}

/* Without a mark, a spreadsheet takes 1E03 for a number. */
static struct short_text spell_hex(const struct log_format *log, int digits, unsigned value)
{
    struct short_text cell;
    snprintf(cell.text, sizeof cell.text, "%s%0*X", log->csv ? "0x" : "", digits, value);
    return cell;
}

void io_log_heading(const struct log_format *log)
{
    write_heading(log, io_columns, ARRAY_LENGTH(io_columns));
}

void io_log_line(const struct log_format *log, const struct bus_cycle *cycle,
                 const char *instruction)
{
    const char *device = cycle->deselected ? NULL : cycle->route.device;
    const char *card = bus_cycle_surely_has_card(cycle) ? "card"
                       : bus_cycle_may_have_card(cycle) ? "perhaps card"
                                                        : NULL;
    char who[48];
    snprintf(who, sizeof who, "%s%s%s", device ? device : "", device && card ? " and " : "",
             card ? card : "");
    char *label = labels_describe(log->labels, cycle->pc);
    write_line(log, io_columns,
               (const char *const[]){
                   spell_seconds(cycle->start).text, spell_hex(log, 4, cycle->pc).text, instruction,
                   cycle_kind_name(cycle->kind), spell_hex(log, 2, cycle->address & 0xFFU).text,
                   spell_hex(log, 2, cycle->data).text, *who ? who : "nobody", label ? label : ""},
               ARRAY_LENGTH(io_columns));
    free(label);
}

void cpu_log_heading(const struct log_format *log)
{
    write_heading(log, cpu_columns, ARRAY_LENGTH(cpu_columns));
}

static struct short_text spell_bytes(const struct log_format *log, const struct z80_step *step)
{
    struct short_text cell = {""};
    size_t used = 0;
    for (unsigned i = 0; i < step->length; i++) {
        const char *lead = log->csv ? (i == 0 ? "0x" : "") : (i == 0 ? "" : " ");
        used += (size_t)snprintf(cell.text + used, sizeof cell.text - used, "%s%02X", lead,
                                 step->bytes[i]);
    }
    return cell;
}

/* Dots stand for those that are clear: a leading dash would begin a formula in a spreadsheet. */
static struct short_text spell_flags(uint8_t flags)
{
    static const uint8_t bits[] = {7, 6, 4, 2, 1, 0};
    struct short_text cell = {"SZHPNC"};
    for (size_t i = 0; i < ARRAY_LENGTH(bits); i++) {
        if (!(flags & BIT(bits[i])))
            cell.text[i] = '.';
    }
    return cell;
}

static struct short_text spell_pair(const struct log_format *log, uint8_t high, uint8_t low)
{
    return spell_hex(log, 4, (unsigned)high << 8 | low);
}

void cpu_log_line(const struct log_format *log, const struct z80_step *step)
{
    const struct z80_registers *reg = step->registers;
    struct location location = bus_cycle_locate(step->tag);
    char *label = labels_describe(log->labels, location.pc);
    write_line(log, cpu_columns,
               (const char *const[]){
                   spell_seconds(step->start).text, spell_hex(log, 4, location.pc).text,
                   spell_bytes(log, step).text, location.instruction,
                   spell_pair(log, reg->a, reg->f).text, spell_pair(log, reg->b, reg->c).text,
                   spell_pair(log, reg->d, reg->e).text, spell_pair(log, reg->h, reg->l).text,
                   spell_hex(log, 4, reg->ix).text, spell_hex(log, 4, reg->iy).text,
                   spell_hex(log, 4, reg->sp).text, spell_flags(reg->f).text, label ? label : ""},
               ARRAY_LENGTH(cpu_columns));
    free(label);
}
