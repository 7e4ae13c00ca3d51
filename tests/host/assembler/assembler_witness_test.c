/* The assembler against pasmo and z80asm: the same bytes, and with pasmo the same symbols. */
#include "base/core/core.h"
#include "base/text/text.h"
#include "host/cpu/z80/z80.h"
#include "tests/host/assembler/sources.h"

#include <stdio.h>

#define PICK(random, list) ((list)[random_below(random, ARRAY_LENGTH(list))])

static void assert_bytes(const struct assembly *ours, const char *binary, const char *text)
{
    size_t size = 0;
    const uint8_t *theirs = (const uint8_t *)test_read_file(binary, &size);
    size_t same = 0;
    while (same < size && same < ours->size && theirs[same] == ours->bytes[same])
        same++;
    const struct source_span *span = assembly_find_span(ours, (uint16_t)(ours->origin + same));
    ck_assert_msg(same == size && same == ours->size, "byte %zu differs, from line %u of:\n%.1500s",
                  same, span ? span->place.line : 0, text);
}

static bool has_symbol(const struct assembly *ours, const char *name, unsigned value)
{
    /* pasmo lists a local name as a number. */
    for (size_t i = 0; i < ours->symbol_count; i++) {
        if (ours->symbols[i].value == value &&
            (text_is_digit(*name) || strcmp(ours->symbols[i].name, name) == 0))
            return true;
    }
    return false;
}

static void assert_pasmo_agrees_at(const char *path)
{
    const char *text = test_read_file(path, NULL);
    const char *binary = test_temp_path("out.bin");
    const char *symbols = test_temp_path("out.sym");
    struct run run =
        RUN_PROGRAM("pasmo", "-I", test_keep(path_folder(path)), path, binary, symbols);
    ck_assert_msg(run.status == 0, "%s\n%.1500s", run.err, text);
    const struct assembly *ours = assembled_at(path, text);
    assert_bytes(ours, binary, text);
    struct lines lines = {.rest = test_keep(must_strdup(test_read_file(symbols, NULL)))};
    size_t count = 0;
    for (char *line; (line = lines_next(&lines)); count++) {
        unsigned value = (unsigned)strtoul(strstr(line, "EQU 0") + 4, NULL, 16);
        line[strcspn(line, " \t")] = '\0';
        ck_assert_msg(has_symbol(ours, line, value), "%s is not %04X in:\n%.1500s", line, value,
                      text);
    }
    ck_assert_uint_eq(ours->symbol_count, count);
}

static void assert_pasmo_agrees(const char *text)
{
    assert_pasmo_agrees_at(test_write_file("a.asm", test_format("%s\n", text)));
}

static void append_form(struct strbuf *source, const char *form, bool square)
{
    const bool is_restart = text_starts_with(form, "RST");
    strbuf_append_char(source, ' ');
    for (; *form; form++) {
        const char *letter = strchr("nwde", *form);
        static const char *const values[] = {"5Ah", "1234h", "-7", "$+9"};
        if (letter)
            strbuf_append(source, values[strcspn("nwde", (const char[]){*form, '\0'})]);
        else if (square && strchr("()", *form))
            strbuf_append_char(source, *form == '(' ? '[' : ']');
        else
            strbuf_append_char(source, square ? text_lower(*form) : *form);
    }
    strbuf_append(source, is_restart ? "h\n" : "\n");
}

START_TEST(every_instruction_form)
{
    NEED_PROGRAM("pasmo");
    static const uint8_t pages[][2] = {{0},    {0xCB},       {0xED},      {0xDD},
                                       {0xFD}, {0xDD, 0xCB}, {0xFD, 0xCB}};
    struct strbuf source = {0};
    for (unsigned i = 0; i < 256 * ARRAY_LENGTH(pages); i++) {
        uint8_t bytes[Z80_LONGEST_INSTRUCTION] = {pages[i / 256][0], pages[i / 256][1]};
        bytes[bytes[1] ? 3 : bytes[0] != 0] = (uint8_t)i;
        const struct z80_form form = z80_form_of(bytes);
        bool copies_result = bytes[1] == 0xCB && strstr(form.text, "),");
        if (copies_result || strcmp(form.text, "IN F,(C)") == 0 || strstr(form.text, "(C),0"))
            continue;
        append_form(&source, form.text, false);
        append_form(&source, form.text, true);
    }
    assert_pasmo_agrees(test_keep(strbuf_take(&source)));
}
END_TEST

static const char *const pasmo_sources[] = {
    /* Numbers, strings and operators. */
    " dw 31,31d,1Fh,0x1f,0X1F,$1f,#1F,&1f,&h1F,&o37,&x11111,%11111,11111b,37o,37Q,1$0,$1$0,0b11h",
    " dw 65537,10000h,123456789012345678901234,017,&b000",
    " db \"\\n\\r\\t\\a\\x41\\101\\\\\\\"\\q\\0\\x4g\\777\\18\",'it''s','\\n','',\";\",'a'+1",
    " dw \"\\xFF\",'\\',1 shl 33,8000h shr 16,7%2,7 mod 2,1<2<3,1=1=1,not 1+1,!0+1,-2*3,-6/2",
    " dw high 1234h+1,low 1234h or 100h,high low 1234h,1 and -1,1 and not 2,- - 1,+1+2",
    " dw 0 ? 1 : 0 ? 2 : 3,0 && x,1 || x,1 ? 2 : x,0 && 1/0,1/y\ny equ 1",
    " dw defined x\nx equ 1\n dw defined x,nul\n dw nul 1,2",
    " db 256,-129,1000\n dw $,$\n ld a,300\n in a,(300)",
    /* Operands. */
    " ld b,(1+2)*3\n ld b,(1)\n ld a,+(1)\n cp (1)+2\n call (5)\n jp nz,(5)\n ld ((1)+2),a",
    " ld a,(ix)\n ld a,(ix+200)\n ld a,(iy-128)\n ld a,(ix+high 1234h)\n ld (ix+1),(5)",
    " ld ixh,h\n ld l,iyh\n ld (hl),ixh\n rlc ixh\n bit 1,iyl",
    " bit x,(hl)\n rst (8)\n ex af , af'\n ld a,f\n ld a,hx\nx equ 3\nf equ 4\nhx equ 5",
    /* Lines and labels. */
    "nop\n10 nop\n20nop\n30 one nop\n two nop\nthree : nop\nfour\nf$i$ve: nop\nnop$ equ 1",
    ".loop nop\n@at nop\n?ask nop\n_ nop\nLoop nop\nloop nop\n dw .loop,@at,Loop,loop",
    "title db 1\nalign equ 2\nblock: nop\n.z80\naseg\nendc\n.else\n dup nop\npage\n dw page",
    " org 5 : nop\n ret zero",
    " jr 1b\n and 10b",
    /* Directives. */
    "one org 100h\n nop\n org $+4\ntwo defs 2,x\n defb 1\n defm 'a'\n defw 1\n ds 0\nx equ 7",
    "v defl 1\nv defl v+1\n db v\n public one,none\none end one\n halt",
    " dw x\nx equ y\ny equ 5\n dw x\nz1 equ z1+1\n dw z1",
    " org 5\n db 1\n org 3\n db 2,3,4\n .warning it's here ; too",
    " if 1\n if 0\n .error no\n else\n nop\n endif\n else\n di\n else\n ei\n endif",
    " if !defined x\nx equ 1\n nop\n endif\n if 0\nm1 macro\n endif\n endm\n endif x",
    " include \"inc.asm\"\n two\nat incbin inc.asm\n",
    " proc\n dw one\n local one\n dw one\none nop\n proc\n dw one\n endp\nlast endp\none nop",
    /* Macros. */
    "m1 macro x,y\n db x*2,'x',y+0\n endm\n m1 1+2,3\nm1 3\none m1 5,6,7\ntwo: m1 7,8",
    " macro m1,x\n db x\n .shift\n db x\n .shift\n db nul x\n endm\n m1 1,2",
    "m1 macro x\nq##x nop\n endm\n m1 1\n m1 foo\n m1 10h\n m1 b\n m1 \"s\"",
    "m1 macro x\n n##x\n endm\n m1 op\n dw n$op",
    "m1 macro x\n if x\n db x\n m1 x-1\n endif\n endm\n m1 3",
    "m1 macro x\nm2 macro\n db x\n endm\n endm\nx equ 7\n m1 1\n m2",
    "m1 macro x\n local here\nhere dw x\n endm\nhere nop\n m1 here\n m1 2",
    "m1 macro\n rept 3\n nop\n exitm\n endm\n if 1\n di\n endm\n m1\nm1 macro\n ei\n endm\n m1",
    "m1 macro x\n irp y,1,,2,\n db x,y+7\n .shift\n endm\n endm\n m1 1,2,3",
    "n equ 9\n rept 3,n,5,2\n db n\n endm\n rept 0\n nop\n endm\n rept 2,n\n db n\n endm\n db n",
};

START_TEST(each_spelling_and_directive)
{
    NEED_PROGRAM("pasmo");
    test_write_file("inc.asm", "two macro\n db 2\n endm\n");
    for (size_t i = 0; i < ARRAY_LENGTH(pasmo_sources); i++)
        assert_pasmo_agrees(pasmo_sources[i]);
}
END_TEST

START_TEST(the_sources_in_the_tree)
{
    NEED_PROGRAM("pasmo");
    struct run found = test_shell("find \"$SOURCE/boards\" \"$SOURCE/host\" \"$SOURCE/tests\" "
                                  "\"$SOURCE/docs\" -name '*.asm' ! -name unary-minus.asm");
    struct lines lines = {.rest = test_keep(must_strdup(found.out))};
    for (const char *path; (path = lines_next(&lines));)
        assert_pasmo_agrees_at(path);
    ck_assert_uint_ge(lines.number, 10);
}
END_TEST

/* By pasmo's grammar, in which a prefix may only begin an expression of its own level. */
static void append_expression(struct strbuf *out, struct random *random, unsigned level,
                              unsigned depth, const char *name)
{
    static const char *const levels[][12] = {
        {"high", "low"},
        {"||"},
        {"&&"},
        {"or", "|", "xor"},
        {"and", "&"},
        {"not", "~", "!", "+"},
        {"eq", "ne", "lt", "le", "gt", "ge", "=", "!=", "<", "<=", ">", ">="},
        {"+", "-"},
        {"*", "shl", "shr", "<<", ">>", "/", "mod", "%"},
    };
    static const char *const numbers[] = {"%u", "0%Xh", "$%x", "%oq", "0x%X"};
    if (level == ARRAY_LENGTH(levels)) {
        unsigned kind = random_below(random, depth ? 8 : 5);
        if (kind < 4) {
            uint32_t bound = kind < 2 ? 10 : 0x10000;
            unsigned number = random_below(random, bound);
            char text[16];
            snprintf(text, sizeof text, PICK(random, numbers), number);
            strbuf_append(out, text);
        } else if (kind == 4) {
            strbuf_append(out, random_below(random, 2) ? name : "$");
        } else {
            /* The minus is kept to one operand, where the two must agree. */
            strbuf_append(out, kind == 5 ? "(-(" : "((");
            append_expression(out, random, 0, depth - 1, name);
            if (kind == 6)
                strbuf_printf(out, " ? %s : 77", name);
            strbuf_append(out, "))");
        }
        return;
    }
    const bool is_prefix = level == 0 || level == 5;
    if (!is_prefix)
        append_expression(out, random, level + 1, depth, name);
    while (random_below(random, level > 6 ? 3 : 9) == 0) {
        const char *sign = NULL;
        while (!sign)
            sign = PICK(random, levels[level]);
        strbuf_printf(out, " %s ", sign);
        if (strstr("/ mod %", sign))
            strbuf_printf(out, "%u", 1 + random_below(random, 300));
        else if (!is_prefix)
            append_expression(out, random, level + 1, depth, name);
    }
    if (is_prefix)
        append_expression(out, random, level + 1, depth, name);
}

START_TEST(random_expressions)
{
    NEED_PROGRAM("pasmo");
    struct random random = {1};
    struct strbuf source = {0};
    for (int i = 0; i < 5000; i++) {
        strbuf_append(&source, " dw ");
        append_expression(&source, &random, 0, 2, "later");
        strbuf_append(&source, "\n");
    }
    strbuf_append(&source, "later equ 0ABCDh");
    assert_pasmo_agrees(test_keep(strbuf_take(&source)));
}
END_TEST

struct writer {
    struct strbuf out;
    struct random random;
    unsigned macros; /* that may be called */
    unsigned names;
};

static void append_block(struct writer *writer, unsigned depth, const char *name, bool in_macro);

static void append_statement(struct writer *writer, unsigned depth, const char *name, bool in_macro)
{
    struct strbuf *out = &writer->out;
    const unsigned kind = random_below(&writer->random, depth ? 11 : 6);
    const unsigned small = random_below(&writer->random, 4);
    const char *fresh = test_format("n%u", writer->names++);
    static const char *const verbs[] = {" dw ", " ld hl,0+(", "v defl "};
    if (kind < 3) {
        strbuf_append(out, verbs[kind]);
        append_expression(out, &writer->random, 0, 1, name);
        strbuf_append(out, kind == 1 ? ")\n" : "\n");
    } else if (kind == 3 && writer->macros > 0) {
        strbuf_printf(out, " m%u %s+%u,v%s\n", random_below(&writer->random, writer->macros), name,
                      small, small ? ",7" : "");
    } else if (kind == 4 && in_macro) {
        strbuf_printf(out, " if nul second\n exitm\n endif\n%s", small ? "" : " .shift\n");
    } else if (kind < 6) {
        strbuf_printf(out, " ds %u,v\n", small);
    } else if (kind < 8) {
        strbuf_printf(out, " if (%s) and %u\n", name, small);
        append_block(writer, depth - 1, name, in_macro);
        strbuf_append(out, " else\n");
        append_block(writer, depth - 1, name, in_macro);
        strbuf_append(out, " endif\n");
    } else if (kind == 8) {
        strbuf_printf(out, " proc\n local here\n dw here\n");
        append_block(writer, depth - 1, name, false);
        strbuf_append(out, "here: endp\n");
    } else {
        strbuf_printf(out, kind == 9 ? " rept %u,%s,3,2\n" : " irp x%u%s,1,v,2+3\n", small, fresh);
        append_block(writer, depth - 1, kind == 9 ? fresh : test_format("x%u%s", small, fresh),
                     in_macro);
        strbuf_append(out, " endm\n");
    }
}

static void append_block(struct writer *writer, unsigned depth, const char *name, bool in_macro)
{
    for (unsigned left = 1 + random_below(&writer->random, 3); left > 0; left--)
        append_statement(writer, depth, name, in_macro);
}

START_TEST(random_macro_programs)
{
    NEED_PROGRAM("pasmo");
    for (uint64_t seed = 1; seed <= 150; seed++) {
        struct writer writer = {.random = {seed}};
        strbuf_append(&writer.out, " org 100h\nv defl 1\n");
        for (; writer.macros < 3; writer.macros++) {
            strbuf_printf(&writer.out, "m%u macro first,second\n local top\ntop: dw top\n",
                          writer.macros);
            append_block(&writer, 2, "first", true);
            strbuf_append(&writer.out, " endm\n");
        }
        for (unsigned i = 0; i < 4; i++) {
            strbuf_printf(&writer.out, "part%u: m%u %u,v\n", i, i % 3, i);
            append_block(&writer, 2, "v", false);
        }
        assert_pasmo_agrees(test_keep(strbuf_take(&writer.out)));
    }
}
END_TEST

START_TEST(z80asm_agrees_on_its_own_spellings)
{
    NEED_PROGRAM("z80asm");
    static const char *const sources[] = {
        " dm \"hi\\r\\n\"\n sli b\n cp '\\n'\n db &b00001111,5^1,2*-3,1+~2,-1+2,7&3\n",
        "put: macro value\n.again: ld a,value\n djnz .again\n endm\n put 1\n put 2\n",
        "size: equ 3\n if size==3\n ds size,1\n else\n nop\n endif\n ld a,(ix-1+2)\n",
        " in f,(c)\n out (c),0\n add a,5\n ld hl,-2+5\n",
    };
    for (size_t i = 0; i < ARRAY_LENGTH(sources); i++) {
        const char *binary = test_temp_path("out.bin");
        ASSERT_STATUS(RUN_PROGRAM("z80asm", "-o", binary, test_write_file("a.asm", sources[i])), 0);
        assert_bytes(assembled(sources[i]), binary, sources[i]);
    }
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("assembler_witness", every_instruction_form, each_spelling_and_directive,
                    the_sources_in_the_tree, random_expressions, random_macro_programs,
                    z80asm_agrees_on_its_own_spellings);
}
