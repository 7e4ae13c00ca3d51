/* Helpers for the tests of parts: find or define one, and work it by pin number, with no delays. */
#ifndef TESTS_NETLIST_PART_BENCH_H
#define TESTS_NETLIST_PART_BENCH_H

#include "netlist/part/part.h"
#include "tests/support/support.h"

/* `text` is JSON with ' for ". */
static inline const struct part *try_define(struct library *library, const char *name,
                                            const char *text, struct diag *diag)
{
    const char *json = test_requote(text, '\'');
    struct json_doc *doc = json_parse("mine.json", json, strlen(json), diag);
    ck_assert_msg(doc, "%s", diag->message);
    const struct part *part = library_define(library, name, doc, json_root(doc), diag);
    json_destroy(doc);
    return part;
}

static inline const struct part *defined(const char *text)
{
    struct diag diag = {0};
    const struct part *part = try_define(test_keep(library_create()), "mine", text, &diag);
    ck_assert_msg(part, "%s", diag.message);
    return part;
}

static inline const struct part *shipped(const char *name)
{
    struct diag diag = {0};
    const struct part *part = library_find(test_keep(library_create()), name, &diag);
    ck_assert_msg(part, "%s", diag.message);
    return part;
}

static inline unsigned signal_of(const struct part *part, const char *pin)
{
    unsigned signal = 0;
    while (signal < part->logic.signal_count &&
           part->logic.signals[signal].pin != part_find_pin(part, pin))
        signal++;
    ck_assert_msg(part_find_pin(part, pin) >= 0 && signal < part->logic.signal_count,
                  "%s does not read pin %s", part->type, pin);
    return signal;
}

static inline const struct logic_output *output_of(const struct part *part, const char *pin)
{
    size_t index = 0;
    while (index < part->logic.output_count &&
           (int)part->logic.outputs[index].pin != part_find_pin(part, pin))
        index++;
    ck_assert_msg(index < part->logic.output_count, "%s does not drive pin %s", part->type, pin);
    return &part->logic.outputs[index];
}

static inline bool is_active(const struct expr *expr, struct levels signals)
{
    return expr->length && expr_eval(expr, signals) == LEVEL_1;
}

static inline enum level next_level(const struct logic_bit *bit, struct levels before,
                                    struct levels now)
{
    if (is_active(&bit->set, now))
        return is_active(&bit->clear, now) ? bit->both : LEVEL_1;
    if (is_active(&bit->clear, now))
        return LEVEL_0;
    if (is_active(&bit->load, now))
        return expr_eval(&bit->load_value, now);
    if (is_active(&bit->clock, now) && expr_eval(&bit->clock, before) == LEVEL_0)
        return expr_eval(&bit->next, before);
    return levels_get(now, bit->signal);
}

/* Applies the 0, 1, X and C of a row, with C at `clock`. */
static inline void drive_row(const struct part *part, const char *row, enum level clock,
                             struct levels *signals)
{
    struct levels before = *signals;
    for (size_t pin = 0; row[pin]; pin++) {
        const char *letter = strchr("01XC", row[pin]);
        if (letter)
            levels_set(signals, signal_of(part, test_format("%zu", pin + 1)),
                       *letter == 'C'   ? clock
                       : *letter == 'X' ? LEVEL_X
                                        : (enum level)(*letter - '0'));
    }
    logic_update_nodes(&part->logic, signals);
    struct levels now = *signals;
    for (size_t i = 0; i < part->logic.bit_count; i++)
        levels_set(signals, part->logic.bits[i].signal,
                   next_level(&part->logic.bits[i], before, now));
    logic_update_nodes(&part->logic, signals);
}

/*
 * Rows, separated by spaces, have a letter a pin from pin 1: 0 1 X drive, C is a rising edge,
 * L H Z ? are expected (? is unknown), V G are supplies, and - is left alone.
 */
static inline void check_rows(const struct part *part, const char *rows)
{
    struct levels signals = {.unknown = UINT64_MAX};
    char *rest = test_keep(strdup(rows));
    for (const char *row; (row = strsep(&rest, " "));) {
        ck_assert_msg(strlen(row) == part->pin_count, "%s: row %s", part->type, row);
        drive_row(part, row, LEVEL_0, &signals);
        drive_row(part, row, LEVEL_1, &signals);
        for (size_t pin = 0; row[pin]; pin++) {
            char found = row[pin];
            if (strchr("LHZ?", row[pin]))
                found = "LH?Z"[logic_output_level(output_of(part, test_format("%zu", pin + 1)),
                                                  signals)];
            if (strchr("VG", row[pin]))
                ck_assert_int_eq(part->pins[pin].role, row[pin] == 'V' ? PIN_POWER : PIN_GROUND);
            ck_assert_msg(found == row[pin], "%s: row %s gave %c at pin %zu", part->type, row,
                          found, pin + 1);
        }
    }
}

#endif
