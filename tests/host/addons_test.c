/* Hosts with add-ons fitted. */
#include "host/reader/load.h"
#include "tests/support/bare_machine.h"

START_TEST(a_super_game_module_adds_ram_and_ports)
{
    struct diag diag = {0};
    struct host_choice choice = {"colecovision", {0}, (const char *const[]){"sgm"}, 1, false};
    struct machine_config config = {
        .host = test_keep(host_load(&choice, &diag)),
        .program = bare_assemble(" org 8000h\n ld a,1\n out (53h),a\n out (7Fh),a\n out (50h),a\n"
                                 " ld a,0Ch\n out (51h),a\n ld (2000h),a\n ld (100h),a\n halt\n"),
    };
    struct bare *bare = bare_create_with(NULL, config);
    ck_assert_int_eq(machine_peek(bare->machine, 0x2000), -1);
    bare_run(bare, 1000);
    ck_assert_int_eq(machine_peek(bare->machine, 0x2000), 0x0C);
    ck_assert_int_eq(machine_peek(bare->machine, 0x0100), 0x0C);
    ck_assert_int_eq(bare_in(bare, 0x52), 0x0C);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("add-ons", a_super_game_module_adds_ram_and_ports);
}
