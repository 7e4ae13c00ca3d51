/*
 * One signal of a VCD file: what was last reported of it, what the file says, and the lines that
 * bring the file up to date.
 */
#ifndef SIDEPORT_VCD_WRITE_SLOT_H
#define SIDEPORT_VCD_WRITE_SLOT_H

#include "vcd/write/spelling.h"
#include "vcd/write/taps.h"

#define SHORT_SPELLING 16

/* A short one is padded with zeros, so that it is compared and copied whole, without a call. */
struct spelled {
    size_t length;
    char text[VCD_SPELLING_MAX + SHORT_SPELLING];
};

/* Reals and text are compared as spelled, so a change too small to show is no change. */
struct spelled_pair {
    struct spelled reported;
    struct spelled written;
};

/* The spellings of a literal text that were last needed, by a hash of their addresses. */
#define PHRASE_BITS 6

struct phrase {
    const char *text;
    struct spelled spelled;
};

/* A literal text is compared by its address, which stands in for its `value`. */
struct slot {
    struct levels reported;
    struct levels written;
    uint64_t mask;
    struct vcd_code code;
    unsigned width;
    enum signal_kind kind;
    bool in_file;
    bool waiting;
    struct spelled_pair *spelled; /* reals, and text that is not literal */
    struct phrase *phrases;       /* literal text */
    const char *literal;
    struct taps *taps; /* the bundle, and every signal of a scalar file */
};

/* What one change of the variable can write, or scribble on. */
static inline size_t slot_most_bytes(const struct vcd_variable *variable)
{
    size_t value = variable->kind == SIGNAL_TEXT ? VCD_SPELLING_MAX : variable->width + 32;
    return value + sizeof variable->code;
}

HOT void end_spelling(struct spelled *spelled, char *end)
{
    spelled->length = (size_t)(end - spelled->text);
    memset(end, 0, SHORT_SPELLING);
}

HOT void slot_set_real(struct slot *slot, double value)
{
    end_spelling(&slot->spelled->reported, spell_real(slot->spelled->reported.text, value));
}

HOT void slot_set_text(struct slot *slot, const char *value)
{
    slot->literal = value;
    if (slot->phrases)
        slot->reported.value = (uintptr_t)value;
    else
        end_spelling(&slot->spelled->reported, spell_text(slot->spelled->reported.text, value));
}

HOT bool slot_has_changed(const struct slot *slot)
{
    const struct spelled_pair *pair = slot->spelled;
    if (!pair)
        return levels_differ(slot->reported, slot->written);
    return pair->reported.length != pair->written.length ||
           memcmp(pair->reported.text, pair->written.text, SHORT_SPELLING) != 0 ||
           (pair->written.length > SHORT_SPELLING &&
            memcmp(pair->reported.text, pair->written.text, pair->written.length) != 0);
}

/* Where the next line goes. It is handed round by value, so as to stay in registers. */
struct pen {
    char *out;
    size_t code_length;
};

HOT char *end_line(struct pen pen, char *out, const struct vcd_code *code)
{
    memcpy(out, code, sizeof *code);
    return out + pen.code_length;
}

HOT char *write_bit(struct pen pen, struct levels value, uint64_t bit, const struct vcd_code *code)
{
    *pen.out = value.value & bit ? '1' : '0';
    if (RARELY(value.unknown & bit))
        *pen.out = level_char(levels_get(value, lowest_bit(bit)));
    return end_line(pen, pen.out + 1, code);
}

static __attribute__((noinline)) char *write_listed_taps(struct pen pen, const struct taps *taps,
                                                         struct levels value, uint64_t changed)
{
    for (const struct tap *tap = taps->vectors; tap; tap = tap->next) {
        if (!(changed & tap->mask))
            continue;
        struct levels bits = {value.value >> tap->first, value.unknown >> tap->first};
        spell_vector(pen.out, bits, tap->width);
        pen.out = end_line(pen, pen.out + tap->width + 2, &tap->code);
    }
    for (changed &= taps->further_bits; changed; changed &= changed - 1) {
        for (const struct tap *tap = taps->further[lowest_bit(changed)]; tap; tap = tap->next)
            pen.out = write_bit(pen, value, tap->mask, &tap->code);
    }
    return pen.out;
}

HOT char *write_taps(struct pen pen, const struct taps *taps, const struct levels *value,
                     uint64_t changed)
{
    if (changed & (taps->vector_bits | taps->further_bits))
        pen.out = write_listed_taps(pen, taps, *value, changed);
    const struct levels bits = {value->value, value->unknown};
    for (changed &= taps->first_bits; changed; changed &= changed - 1)
        pen.out = write_bit(pen, bits, changed & -changed, &taps->first[lowest_bit(changed)]);
    return pen.out;
}

HOT void copy_spelled(char *to, const struct spelled *value)
{
    if (value->length <= SHORT_SPELLING)
        memcpy(to, value->text, SHORT_SPELLING);
    else
        memcpy(to, value->text, value->length);
}

HOT const struct spelled *spelled_literal(const struct slot *slot)
{
    uint64_t hash = slot->reported.value * UINT64_C(0x9E3779B97F4A7C15);
    struct phrase *phrase = &slot->phrases[hash >> (64 - PHRASE_BITS)];
    if (phrase->text != slot->literal) {
        phrase->text = slot->literal;
        end_spelling(&phrase->spelled, spell_text(phrase->spelled.text, phrase->text));
    }
    return &phrase->spelled;
}

HOT char *write_spelled(struct pen pen, const struct slot *slot, const struct spelled *value)
{
    copy_spelled(pen.out, value);
    return end_line(pen, pen.out + value->length, &slot->code);
}

HOT char *slot_write(struct slot *slot, struct pen pen)
{
    if (slot->spelled) {
        const struct spelled *value = &slot->spelled->reported;
        slot->spelled->written.length = value->length;
        copy_spelled(slot->spelled->written.text, value);
        return write_spelled(pen, slot, value);
    }
    uint64_t changed = levels_differ(slot->reported, slot->written);
    levels_copy(&slot->written, &slot->reported);
    if (slot->phrases)
        return write_spelled(pen, slot, spelled_literal(slot));
    if (slot->taps)
        return write_taps(pen, slot->taps, &slot->reported, changed);
    if (slot->width > 1)
        return end_line(pen, spell_vector(pen.out, slot->reported, slot->width), &slot->code);
    return write_bit(pen, slot->reported, 1, &slot->code);
}

#endif
