/* Hosts with add-ons fitted. */
#include "host/reader/reader.h"
#include "tests/support/bare_machine.h"

static struct bare *with_module(const char *source)
{
    struct diag diag = {0};
    struct host_choice choice = {"colecovision", {0}, (const char *const[]){"sgm"}, 1, false};
    return bare_create_with(NULL,
                            (struct machine_config){.host = test_keep(host_load(&choice, &diag)),
                                                    .program = bare_assemble(source)});
}

START_TEST(a_super_game_module_adds_ram_and_ports)
{
    struct bare *bare =
        with_module(" org 8000h\n ld a,1\n out (53h),a\n out (7Fh),a\n out (50h),a\n"
                    " ld a,0Ch\n out (51h),a\n ld (2000h),a\n ld (100h),a\n halt\n");
    ck_assert_int_eq(machine_peek(bare->machine, 0x2000), -1);
    bare_run(bare, 1000);
    ck_assert_int_eq(machine_peek(bare->machine, 0x2000), 0x0C);
    ck_assert_int_eq(machine_peek(bare->machine, 0x0100), 0x0C);
    ck_assert_int_eq(bare_in(bare, 0x52), 0x0C);
    ck_assert_ptr_null(machine_note(bare->machine, 0));
}
END_TEST

/* Its RAM takes the place of the console's own 1K too. */
START_TEST(a_program_that_the_module_covers_gets_a_note)
{
    struct bare *bare = with_module(" org 7000h\n ld a,1\n out (53h),a\n halt\n");
    ck_assert_int_eq(machine_peek(bare->machine, 0x7004), 0x76);
    bare_run(bare, 100);
    ck_assert_int_eq(machine_peek(bare->machine, 0x7004), 0);
    ASSERT_CONTAINS(machine_note(bare->machine, 0), "over the program, at 2000-7FFF");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("add-ons", a_super_game_module_adds_ram_and_ports,
                    a_program_that_the_module_covers_gets_a_note);
}
