#include "netlist/part/bus_lines.h"

#include "base/core/strbuf.h"

#include <assert.h>

const char *bus_line_name(enum bus_line line)
{
    /* clang-format off */
    static const char *const names[] = {
        "A0", "A1", "A2", "A3", "A4", "A5", "A6", "A7",
        "A8", "A9", "A10", "A11", "A12", "A13", "A14", "A15",
        "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7",
        "/M1", "/MREQ", "/IORQ", "/RD", "/WR", "/RFSH", "/HALT", "/BUSAK",
        "CLK", "/RESET", "/WAIT", "/INT", "/NMI", "/BUSRQ",
        "PORT_40", "PORT_45", "/SELECT_2000", "/SELECT_4000", "MEMORY_DECODE", "IO_DECODE",
    };
    /* clang-format on */
    static_assert(sizeof names / sizeof names[0] == LINE_COUNT, "one name a line");

    assert(line >= 0 && line < LINE_COUNT);
    return names[line];
}

char *bus_lines_text(uint64_t lines)
{
    struct strbuf text = {0};
    for (enum bus_line line = 0; line < LINE_COUNT; line++) {
        if (!(lines & BIT(line)))
            continue;
        strbuf_printf(&text, "%s%s", text.length ? ", " : "", bus_line_name(line));
        uint64_t word = lines & (line < LINE_D0 ? LINES_ADDRESS : LINES_DATA);
        enum bus_line first = line;
        while (word & BIT(line + 1))
            line++;
        if (line > first)
            strbuf_printf(&text, "-%s", bus_line_name(line));
    }
    return strbuf_take(&text);
}
