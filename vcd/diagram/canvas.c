#include "vcd/diagram/canvas.h"

#include "base/text/text.h"

#define ELLIPSIS UINT32_C(0x2026)
#define RIGHT_HALF UINT32_MAX /* of a wide character */

void canvas_init(struct canvas *canvas, unsigned rows, unsigned columns)
{
    *canvas =
        (struct canvas){must_alloc((size_t)rows * columns, sizeof *canvas->cells), rows, columns};
}

static struct cell *row_cells(const struct canvas *canvas, unsigned row)
{
    return &canvas->cells[(size_t)row * canvas->columns];
}

static void append_row(const struct canvas *canvas, unsigned row, struct strbuf *out, bool colour)
{
    /* Only the basic colours, which terminals adapt to a light or a dark background. */
    static const char *const escapes[] = {
        [INK_PLAIN] = "\033[0m",      [INK_FAINT] = "\033[0;2m",     [INK_BOLD] = "\033[0;1m",
        [INK_TRACE] = "\033[0;32m",   [INK_BUS] = "\033[0;36m",      [INK_TIME] = "\033[0;33m",
        [INK_UNKNOWN] = "\033[0;31m", [INK_FLOATING] = "\033[0;34m",
    };
    const struct cell *cells = row_cells(canvas, row);
    unsigned end = canvas->columns;
    while (end && cells[end - 1].character <= ' ')
        end--;
    enum ink ink = INK_PLAIN;
    for (unsigned i = 0; i < end; i++) {
        if (colour && cells[i].character > ' ' && cells[i].ink != ink) {
            ink = cells[i].ink;
            strbuf_append(out, escapes[ink]);
        }
        if (cells[i].character != RIGHT_HALF)
            utf8_append(out, cells[i].character ? cells[i].character : ' ');
    }
    if (ink != INK_PLAIN)
        strbuf_append(out, escapes[INK_PLAIN]);
    strbuf_append_char(out, '\n');
}

void canvas_flush(struct canvas *canvas, struct strbuf *out, bool colour)
{
    for (unsigned row = 0; row < canvas->rows; row++)
        append_row(canvas, row, out, colour);
    free(canvas->cells);
    *canvas = (struct canvas){0};
}

static void put(struct canvas *canvas, unsigned row, unsigned column, struct cell cell)
{
    if (row < canvas->rows && column < canvas->columns)
        row_cells(canvas, row)[column] = cell;
}

void canvas_fill(struct canvas *canvas, unsigned row, unsigned column, unsigned end,
                 const char *glyph, enum ink ink)
{
    struct cell cell = {utf8_next(&glyph), ink};
    for (; column < end; column++)
        put(canvas, row, column, cell);
}

/* East Asian scripts and emoji take two cells. wcwidth would depend on the locale. */
static unsigned character_width(uint32_t character)
{
    static const uint32_t wide[][2] = {{0x1100, 0x115F},   {0x2E80, 0xA4CF},  {0xAC00, 0xD7A3},
                                       {0xF900, 0xFAFF},   {0xFE30, 0xFE6F},  {0xFF00, 0xFF60},
                                       {0x1F300, 0x1FAFF}, {0x20000, 0x3FFFD}};
    for (size_t i = 0; i < ARRAY_LENGTH(wide); i++)
        if (character >= wide[i][0] && character <= wide[i][1])
            return 2;
    return 1;
}

unsigned canvas_text_width(const char *text)
{
    struct strbuf safe = {0};
    escape_terminal(&safe, text);
    unsigned width = 0;
    for (const char *rest = strbuf_text(&safe); *rest;)
        width += character_width(utf8_next(&rest));
    strbuf_finish(&safe);
    return width;
}

void canvas_write(struct canvas *canvas, unsigned row, unsigned column, unsigned end,
                  const char *text, enum ink ink)
{
    if (end > canvas->columns)
        end = canvas->columns;
    struct strbuf safe = {0};
    escape_terminal(&safe, text);
    for (const char *rest = strbuf_text(&safe); *rest && column < end;) {
        uint32_t character = utf8_next(&rest);
        unsigned width = character_width(character);
        if (column + width + (*rest ? 1 : 0) > end) {
            put(canvas, row, column, (struct cell){ELLIPSIS, ink});
            break;
        }
        put(canvas, row, column++, (struct cell){character, ink});
        if (width == 2)
            put(canvas, row, column++, (struct cell){RIGHT_HALF, ink});
    }
    strbuf_finish(&safe);
}

bool canvas_is_clear(const struct canvas *canvas, unsigned row, unsigned column, unsigned end)
{
    if (row >= canvas->rows || end > canvas->columns)
        return false;
    for (; column < end; column++)
        if (row_cells(canvas, row)[column].character)
            return false;
    return true;
}
