/*
 * Private to the assembler: the state of one attempt at a source, and what its files share.
 *
 * A source is first read as pasmo reads it, so nothing that pasmo takes can change its meaning. If
 * that fails it is read again, `extended` with the other assemblers' spellings. Only the second
 * attempt's message is shown, so the first may fail without one.
 */
#ifndef SIDEPORT_HOST_ASSEMBLER_STATE_H
#define SIDEPORT_HOST_ASSEMBLER_STATE_H

#include "host/assembler/encoder.h"
#include "host/assembler/lexer.h"

enum {
    ADDRESSES = 0x10000,
    MOST_WARNINGS = 20,
};

/* One statement, with its label. The lines of an included file follow its INCLUDE. */
struct line {
    const char *text;
    struct source_place place;
    bool is_indented;
    enum word word;      /* that it has before any substitution */
    bool is_loaded;      /* for an INCLUDE */
    const char *failure; /* why it was not, which matters only if the line is reached */
};

struct head {
    struct token label; /* TOKEN_END if there is none */
    bool has_colon;
    struct token verb;
    const struct macro *macro; /* that the verb names */
};

struct texts {
    const char **items;
    size_t count;
};

struct macro {
    const char *name;
    struct texts parameters;
    size_t first, end; /* its lines, with the ENDM */
    bool is_sjasmplus; /* by its spelling, MACRO name x,y */
};

/* The source itself, or one use of a macro, REPT or IRP. */
struct frame {
    struct frame *outer;
    const struct macro *macro;
    const struct line *opener;
    struct texts parameters, arguments;
    size_t next, end; /* lines */
    unsigned open_ifs;
    const struct line *first_if; /* of those */
    bool seeks_branch;           /* the innermost has taken none so far */
    bool has_exited;
    unsigned depth;
    unsigned scope; /* the number that makes its local names unique */
};

/* An expression's value, and what it would be if it were read in other ways. */
struct value {
    uint16_t number;
    uint16_t with_loose_minus; /* pasmo's own, where a minus takes the whole sum */
    uint16_t in_c_order;
    int32_t in_c_arithmetic; /* and order */
    bool is_unknown;         /* it has a name that has no value yet */
};

enum symbol_kind {
    SYMBOL_LABEL,
    SYMBOL_CONSTANT,
    SYMBOL_VARIABLE,
};

struct symbol {
    const char *name; /* NULL for a temporary label */
    enum symbol_kind kind;
    uint16_t value;
    int32_t in_c_arithmetic;
    unsigned defined_in; /* the last pass that defined it, or 0 */
    unsigned used_in;
    const struct line *line, *first_use;
    bool stands_alone; /* indented and without a colon, as a misspelt instruction would */
};

struct scope {
    unsigned number;
    bool is_proc;
    size_t hidden_count; /* when it began */
};

struct names {
    struct symbol *symbols;
    size_t count;
    struct map by_key;      /* the name, with whatever makes it unique */
    struct map by_local;    /* .name and @name, if there is only one */
    struct map in_any_case; /* likewise */
    struct strbuf name, key;

    /* These last for one pass. */
    struct map locals; /* what LOCAL has declared */
    struct hidden_name {
        const char *name;
        size_t symbol;
    } * hidden;
    size_t hidden_count;
    struct scope *scopes;
    size_t scope_count;
    unsigned scopes_begun;
    struct map temporaries; /* how often each has been defined */
    struct strbuf module;   /* "outer.inner." */
    const char *last_label, *last_plain_label;
};

/* What starts afresh with each pass. */
struct pass {
    struct arena arena;
    size_t work;
    bool is_spent;
    uint32_t address;      /* of the next byte */
    uint16_t displacement; /* of labels from addresses, under PHASE */
    uint16_t here;         /* $ */
    uint32_t lowest, end;  /* of the bytes so far */
    bool in_phase, in_cseg, has_device, has_ended;
    bool is_unsettled; /* a value was used that then changed */
    bool has_failed;
    struct diag failure;
    struct map macro_names, macros_in_any_case, define_names;
    const struct macro **macros;
    size_t macro_count;
    const char **defines;
    size_t define_count;
    struct {
        const struct line *line; /* NULL for what is said once for the whole source */
        const char *format;
    } warned[MOST_WARNINGS];
};

struct assembler {
    const struct source_desc *desc;
    struct assembly *result;
    struct diag *diag;
    bool extended;
    struct lexer lexer;
    struct encoder encoder;
    struct arena arena;

    struct line *lines;
    size_t line_count;
    size_t text_bytes;
    struct map mentions, operands; /* how often each name is written; and those used as operands */

    unsigned pass_number;
    struct pass pass;
    struct names names;
    struct frame *frame;
    const struct line *line;
    struct token token; /* the next of the statement */
    bool in_jump;       /* where 1b is a label */
    bool used_here;     /* an expression has had $ */
    struct strbuf string;

    uint8_t bytes[ADDRESSES];
    struct {
        uint32_t line, call; /* from 1 */
    } givers[ADDRESSES];
};

/* messages.c. Each message is given the present line's place and text. */
bool asm_fail(struct assembler *as, const char *format, ...) PRINTF_LIKE(2, 3);
/* For what may come right in a later pass. The pass goes on. */
void asm_fail_later(struct assembler *as, const char *format, ...) PRINTF_LIKE(2, 3);
/* Once for a line. Returns NULL if the warning was left out. */
struct source_warning *asm_warn(struct assembler *as, const char *format, ...) PRINTF_LIKE(2, 3);
void asm_warn_once(struct assembler *as, const char *format, ...) PRINTF_LIKE(2, 3);
/* For the rest of a line that pasmo does not look at. */
void asm_pass_over_rest(struct assembler *as, const char *verb);
bool asm_fail_expected(struct assembler *as, const char *wanted);
/* Counts work against the limit. Once that is passed, this fails for good. */
bool asm_spend(struct assembler *as, size_t work);

/* syntax.c */
void asm_seek(struct assembler *as, const char *text);
void asm_advance(struct assembler *as);
bool asm_accept(struct assembler *as, const char *spelling);
bool asm_expect(struct assembler *as, const char *spelling);
bool asm_expect_end(struct assembler *as);
bool asm_can_name(const struct assembler *as, const struct token *token);
bool asm_expect_name(struct assembler *as, struct token *name);
const char *asm_name(struct assembler *as, const struct token *token); /* until the next call */
struct head asm_read_head(struct assembler *as, const char *text, bool is_indented);
/* Returns the name, to free, and moves `*text` past it; or NULL. */
char *asm_read_file_name(const char **text);

/* lines.c */
bool asm_load_lines(struct assembler *as);
/* The bytes, to free, of a file that `from` names. */
unsigned char *asm_read_file(struct assembler *as, const char *name, const char *from,
                             const char **path, size_t *size, struct diag *diag);

/* names.c */
void asm_begin_names(struct assembler *as);
void asm_judge_names(struct assembler *as); /* at the end of a pass */
bool asm_export_names(struct assembler *as);
void asm_finish_names(struct names *names);
bool asm_define(struct assembler *as, const struct token *name, enum symbol_kind kind,
                const struct value *value);
bool asm_define_label(struct assembler *as, const struct head *head);
/* NULL if it has no value. With `is_use`, that is a failure for later. */
const struct symbol *asm_look_up(struct assembler *as, const struct token *name, bool is_use);
bool asm_is_defined(struct assembler *as, const struct token *name); /* by an earlier line */
bool asm_means_temporary(struct assembler *as, const struct token *token);
unsigned asm_begin_scope(struct assembler *as, bool is_proc);
void asm_end_scope(struct assembler *as);
bool asm_declare_local(struct assembler *as, const struct token *name);

/* expression.c */
bool asm_evaluate(struct assembler *as, struct value *value);
struct value asm_plain_value(uint16_t number);

/* values.c */
/* Warns if other readings differ in the bits of `mask`, or if a byte is cut from a word. */
void asm_check_value(struct assembler *as, const struct value *value, uint16_t mask);
bool asm_read_value(struct assembler *as, uint16_t mask,
                    uint16_t *number); /* evaluates and checks */
/* For a value that decides what follows, which pasmo needs in its first pass. */
bool asm_read_count(struct assembler *as, uint16_t *number);
bool asm_read_condition(struct assembler *as, bool *holds);

/* substitute.c: the present line with arguments and DEFINEs put in. */
bool asm_substitute(struct assembler *as, struct strbuf *text);

/* blocks.c, instruction.c and directives.c */
bool asm_run_frame(struct assembler *as, struct frame *frame);
bool asm_run_block(struct assembler *as, const struct head *head);
bool asm_run_instruction(struct assembler *as, const struct token *mnemonic);
bool asm_run_statement(struct assembler *as, const char *text);

/* data.c */
bool asm_emit(struct assembler *as, const void *bytes, size_t count);
void asm_decode_string(struct assembler *as, bool is_value); /* the token, into as->string */
bool asm_run_data(struct assembler *as, enum word word);

#endif
