/* Places bytes, and runs the directives that give them. */
#include "host/assembler/state.h"

#include <string.h>

enum {
    FILE_WORK = 4096
};

static uint32_t line_number(const struct assembler *as, const struct line *line)
{
    return (uint32_t)(line - as->lines) + 1;
}

/* `step` is 0 to repeat one byte. */
static bool place(struct assembler *as, const uint8_t *bytes, size_t step, size_t count)
{
    struct pass *pass = &as->pass;
    if (count > ADDRESSES - pass->address) {
        asm_fail_later(as, "the code runs past FFFF; lower its ORG, or check the size of a DS");
        count = ADDRESSES - pass->address;
    }
    if (count == 0)
        return true;
    const struct line *call = as->line;
    for (const struct frame *frame = as->frame; frame; frame = frame->outer)
        call = frame->macro ? frame->opener : call;
    bool overlaps = false;
    pass->lowest = pass->address < pass->lowest ? pass->address : pass->lowest;
    for (size_t i = 0; i < count; i++, pass->address++) {
        uint32_t earlier = as->givers[pass->address].line;
        if (earlier && !overlaps) {
            overlaps = true;
            asm_warn(as, "this replaces the byte at %04X, which %s:%u gave; check each ORG",
                     (unsigned)pass->address, as->lines[earlier - 1].place.path,
                     as->lines[earlier - 1].place.line);
        }
        as->bytes[pass->address] = bytes[i * step];
        as->givers[pass->address].line = line_number(as, as->line);
        as->givers[pass->address].call = line_number(as, call);
    }
    pass->end = pass->address > pass->end ? pass->address : pass->end;
    return asm_spend(as, count + as->frame->depth);
}

bool asm_emit(struct assembler *as, const void *bytes, size_t count)
{
    return place(as, bytes, 1, count);
}

void asm_decode_string(struct assembler *as, bool is_value)
{
    const struct token *token = &as->token;
    const char *backslash = memchr(token->start, '\\', (size_t)token_length(token));
    /* As a value, '\n' can only be z80asm's escape. */
    bool has_escapes =
        *token->start == '"' ||
        (is_value && as->extended && backslash == token->start + 1 && token_length(token) > 3);
    strbuf_clear(&as->string);
    token_append_string(token, has_escapes, &as->string);
    for (const char *at = token->start; at < token->end; at++) {
        if ((unsigned char)*at > 0x7F)
            asm_warn_once(as,
                          "characters outside ASCII were stored as UTF-8, here and below, but "
                          "other assemblers copy the file's own bytes; write the codes as numbers");
    }
    if (backslash && !has_escapes)
        asm_warn(as, "the backslash was kept as a character, but z80asm takes it to begin an "
                     "escape; write the byte as a number, 5Ch for a backslash");
    for (const char *at = backslash; has_escapes && at && at < token->end; at++) {
        if (*at != '\\')
            continue;
        if (strchr("nrta\\\"'x01234567", *++at))
            asm_warn_once(as, "a backslash was taken to begin an escape, here and below, but M80 "
                              "keeps it as a character; numbers, as in \"text\",13,10, mean the "
                              "same to all");
        else
            asm_warn(as, "a backslash before a letter that pasmo has no escape for was dropped, "
                         "but other assemblers keep it or make a control code; write the byte as "
                         "a number");
    }
}

static bool emit_value(struct assembler *as, uint16_t mask, uint8_t last_bit)
{
    uint16_t number = 0;
    as->used_here = false;
    if (!asm_read_value(as, mask, &number))
        return false;
    if (as->used_here && (uint16_t)(as->pass.address + as->pass.displacement) != as->pass.here)
        asm_warn(as, "$ was taken as the address of the line's first byte, but M80 takes that of "
                     "its own item; put the item on a line of its own");
    const uint8_t bytes[] = {(uint8_t)(number | last_bit), (uint8_t)(number >> 8)};
    return asm_emit(as, bytes, mask == 0xFF ? 1 : 2);
}

static bool emit_bytes(struct assembler *as, bool marks_last)
{
    if (as->token.kind != TOKEN_STRING)
        return emit_value(as, 0xFF, 0);
    asm_decode_string(as, false);
    struct token next = lex(&as->lexer, as->token.end);
    if (as->string.length == 1 && next.kind != TOKEN_END && !token_is(&next, ","))
        return emit_value(as, 0xFF, marks_last ? 0x80 : 0);
    if (marks_last && as->string.length > 0)
        as->string.data[as->string.length - 1] |= (char)0x80;
    as->token = next;
    return asm_emit(as, as->string.data, as->string.length);
}

static bool run_list(struct assembler *as, enum word word)
{
    do {
        if (!(word == WORD_DW ? emit_value(as, UINT16_MAX, 0) : emit_bytes(as, word == WORD_DC)))
            return false;
    } while (asm_accept(as, ","));
    return word != WORD_DZ || asm_emit(as, "", 1);
}

static bool run_space(struct assembler *as, enum word word)
{
    uint16_t count = 0;
    uint16_t fill = 0;
    if (!asm_read_count(as, &count) || (asm_accept(as, ",") && !asm_read_value(as, 0xFF, &fill)))
        return false;
    if (word == WORD_ALIGN) {
        if (count == 0 || (count & (count - 1)) != 0)
            asm_fail_later(as, "ALIGN takes a number of bytes that is a power of two, such as 256");
        count = count ? (uint16_t)((count - as->pass.here % count) % count) : 0;
    }
    return place(as, &(uint8_t){(uint8_t)fill}, 0, count);
}

/* sjasmplus takes an offset and a length after the name. */
static bool emit_part(struct assembler *as, const unsigned char *bytes, size_t size)
{
    uint16_t offset = 0;
    uint16_t length = 0;
    if (!asm_accept(as, ","))
        return asm_emit(as, bytes, size);
    if (!asm_read_count(as, &offset))
        return false;
    bool has_length = asm_accept(as, ",");
    if (has_length && !asm_read_count(as, &length))
        return false;
    if ((size_t)offset + length <= size)
        return asm_emit(as, bytes + offset, has_length ? length : size - offset);
    asm_fail_later(as, "the file has only %zu bytes", size);
    return true;
}

static bool run_incbin(struct assembler *as)
{
    const char *text = as->token.start;
    char *name = asm_read_file_name(&text);
    if (!name)
        return asm_fail(as, "INCBIN needs the name of a file");
    asm_seek(as, text);
    struct diag diag;
    const char *path = NULL;
    size_t size = 0;
    unsigned char *bytes = asm_read_file(as, name, as->line->place.path, &path, &size, &diag);
    bool ok = bytes ? asm_spend(as, FILE_WORK + size) && emit_part(as, bytes, size)
                    : asm_fail(as, "%s", diag.message);
    free(bytes);
    free(name);
    return ok;
}

bool asm_run_data(struct assembler *as, enum word word)
{
    if (word == WORD_INCBIN)
        return run_incbin(as);
    return word == WORD_DS || word == WORD_ALIGN ? run_space(as, word) : run_list(as, word);
}
