/* Commands as a report spells them, for sh and for cmd.exe. */
#include "report/core/core.h"

#include "tests/support/run.h"

/* cmd.exe's side follows Microsoft's "Parsing C command-line arguments", and `cmd /?`. */
static const struct {
    const char *word, *for_posix;
    const char *for_cmd; /* NULL: the same */
} words[] = {
    {"U4.9=1", "U4.9=1", NULL},
    {"", "\"\"", NULL},
    {"OUT (1E),A", "\"OUT (1E),A\"", NULL},
    {"CP 'a'", "\"CP 'a'\"", NULL},
    {"a&b|c<d>^;*~#", "\"a&b|c<d>^;*~#\"", NULL},
    {"C:\\Zoë\\card.json", "\"C:\\Zoë\\card.json\"", NULL},
    {"LD A,%1010", "\"LD A,%1010\"", NULL},
    {"JR $", "\"JR $\"", NULL},
    {"JR $-2", "\"JR $\"-2", NULL},
    {"OUT ($1E),A", "\"OUT ($\"1E\"),A\"", NULL},
    {"$HOME$PATH", "\"$\"HOME\"$\"PATH", NULL},
    {"it's $(here)", "'it'\\''s $(here)'", "^\"it's $^(here^)^\""},
    {"`id`!", "'`id`!'", "^\"`id`^!^\""},
    {"%PATH%", "\"%\"PATH\"%\"", NULL},
    {"%OS%!", "'%OS%!'", "^\"%^\"O^\"S%^!^\""},
    {"PRINT \"a&b\"", "'PRINT \"a&b\"'", "^\"PRINT \\^\"a^&b\\^\"^\""},
    {"\\\\server\\roms\\", "'\\\\server\\roms\\'", "^\"\\\\server\\roms\\\\^\""},
    {"a\\\"b", "'a\\\"b'", "^\"a\\\\\\^\"b^\""},
};

static const char *spell(const char *word, enum shell shell)
{
    struct argument operand = {.value = word};
    return test_keep(shell_spell(&(struct query){.arguments = &operand}, shell));
}

START_TEST(a_word_reaches_the_program_as_it_is)
{
    const char *word = words[_i].word;
    ck_assert_str_eq(spell(word, SHELL_POSIX), words[_i].for_posix);
    ck_assert_str_eq(spell(word, SHELL_CMD),
                     words[_i].for_cmd ? words[_i].for_cmd : words[_i].for_posix);
    struct run run =
        RUN_PROGRAM("sh", "-c", test_format("printf '[%%s]' %s", spell(word, SHELL_POSIX)));
    ck_assert_str_eq(run.out, test_format("[%s]", word));
}
END_TEST

START_TEST(operands_flags_and_options_keep_their_order)
{
    struct argument cut = {"cut", "U1.1", NULL};
    struct argument flag = {"memory", NULL, &cut};
    struct argument board = {NULL, "my card.json", &flag};
    ck_assert_str_eq(test_keep(shell_spell(&(struct query){"ports", &board}, SHELL_POSIX)),
                     "sideport ports \"my card.json\" --memory --cut U1.1");
    ck_assert_str_eq(test_keep(shell_spell_for_json(&(struct query){"ports", &board})),
                     "sideport ports 'my card.json' --memory --cut U1.1");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = SUITE_OF("shell", operands_flags_and_options_keep_their_order);
    test_add_loop(suite, a_word_reaches_the_program_as_it_is, ARRAY_LENGTH(words));
    return suite;
}
