/* A first program for a card, for its owner to change. */
#include "report/run/run.h"

#define NO_PORT (-1)

static int first_port(const struct byte_set *ports, const struct byte_set *conflicts)
{
    for (unsigned port = 0; port <= UINT8_MAX; port++) {
        if (byte_set_has(ports, (uint8_t)port) && !byte_set_has(conflicts, (uint8_t)port))
            return (int)port;
    }
    return NO_PORT;
}

static void write_opening(FILE *stream, const char *board, int out, int in)
{
    struct strbuf name = {0};
    escape_terminal(&name, board); /* a line end would close the comment */
    fprintf(stream, "; A first program for %s.\n", strbuf_text(&name));
    strbuf_finish(&name);
    if (out != NO_PORT)
        fputs("; It writes FF and 00 to the card in turn.\n", stream);
    if (in != NO_PORT)
        fputs("; It keeps what it reads from the card.\n", stream);
    if (out == NO_PORT && in == NO_PORT)
        fputs("; No port was found that is the card's alone,\n"
              "; so it only fills some memory.\n",
              stream);
    fputs("\n", stream);
    if (out != NO_PORT)
        fprintf(stream, "TO_CARD equ %s%02Xh\n", out >= 0xA0 ? "0" : "", (unsigned)out);
    if (in != NO_PORT)
        fprintf(stream, "ANSWER  equ %s%02Xh\n", in >= 0xA0 ? "0" : "", (unsigned)in);
}

void starter_write(FILE *stream, const char *board, const struct port_survey *survey)
{
    struct byte_set conflicts = ports_in_conflict(survey);
    int out = first_port(&survey->write, &conflicts);
    int in = first_port(&survey->read, &conflicts);
    write_opening(stream, board, out, in);
    fprintf(stream,
            "TURNS   equ 6\n"
            "\n"
            "        org 8000h\n"
            "start:  ld hl,results\n"
            "        ld b,TURNS\n"
            "        ld c,0FFh       ; the first byte\n"
            "turn:   ld a,c\n"
            "%s%s"
            "        ld (hl),a       ; keep it\n"
            "        inc hl\n"
            "        call pause\n"
            "        ld a,c\n"
            "        cpl             ; FF, 00, FF, 00...\n"
            "        ld c,a\n"
            "        djnz turn\n"
            "        halt\n"
            "\n"
            "; Waits about 1/4 s at 3.58 MHz. Changes A and DE.\n"
            "pause:  ld de,32000\n"
            "count:  dec de\n"
            "        ld a,d\n"
            "        or e\n"
            "        jr nz,count\n"
            "        ret\n"
            "\n"
            "results: ds TURNS\n",
            out != NO_PORT ? "        out (TO_CARD),a ; to the card\n" : "",
            in != NO_PORT ? "        in a,(ANSWER)   ; from the card\n" : "");
}
