#include "host/devices/printer.h"

#include <string.h>

enum {
    BACKSPACE = 0x08,
    LINE_FEED = 0x0A,
    HALF_LINE_FEED = 0x0B,
    CARRIAGE_RETURN = 0x0D,
    SHIFT_OUT = 0x0E, /* right to left */
    SHIFT_IN = 0x0F,
};

static void append_line(struct strbuf *text, const char *line)
{
    size_t length = PRINTER_COLUMNS;
    while (length > 0 && !line[length - 1])
        length--;
    for (size_t i = 0; i < length; i++)
        strbuf_append_char(text, (char)(line[i] ? line[i] : ' '));
    strbuf_append_char(text, '\n');
}

static void feed(struct printer *printer)
{
    printer->full = printer->paper.length >= PRINTER_MAX_BYTES;
    if (!printer->full)
        append_line(&printer->paper, printer->line);
    memset(printer->line, 0, sizeof printer->line);
}

static void move(struct printer *printer, bool leftwards)
{
    if (leftwards && printer->column > 0)
        printer->column--;
    else if (!leftwards && printer->column < PRINTER_COLUMNS)
        printer->column++;
}

static void strike(struct printer *printer, char letter)
{
    char *place = &printer->line[printer->column - (printer->column == PRINTER_COLUMNS)];
    if (letter != ' ' && (letter != '_' || !*place))
        *place = letter;
    move(printer, printer->backwards);
}

void printer_take(struct printer *printer, uint8_t code)
{
    if (code == HALF_LINE_FEED)
        printer->half_fed = !printer->half_fed;
    if (code == LINE_FEED || (code == HALF_LINE_FEED && !printer->half_fed))
        feed(printer);
    else if (code == CARRIAGE_RETURN)
        printer->column = 0;
    else if (code == BACKSPACE)
        move(printer, !printer->backwards);
    else if (code == SHIFT_OUT || code == SHIFT_IN)
        printer->backwards = code == SHIFT_OUT;
    else if (code >= ' ' && code <= '~')
        strike(printer, (char)code);
}

char *printer_text(const struct printer *printer)
{
    struct strbuf text = {0};
    strbuf_append(&text, strbuf_text(&printer->paper));
    append_line(&text, printer->line);
    while (text.length > 0 && text.data[text.length - 1] == '\n')
        text.data[--text.length] = '\0';
    return strbuf_take(&text);
}
