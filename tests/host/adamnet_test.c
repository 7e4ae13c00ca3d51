/* AdamNet's handshakes, worked by Z80 code of our own as EOS works them. */
#include "base/core/core.h"
#include "host/devices/devices.h"
#include "tests/support/bare_machine.h"

enum {
    DISK_BYTES = 160 * 1024,
    TAPE_BYTES = 256 * 1024,
    SECOND = 3579545,
    REPLIES = 0x7000,
    BUFFER = 0x4000,
    DCB = 0xFEC4,
};

/* `ask` gives a command to the one DCB. Every reply is added to a list at REPLIES. */
static const char driver[] = "        org 8000h\n"
                             "ask     macro id, command, block, length\n"
                             "        ld (ix+16),id & 15\n"
                             "        ld (ix+9),id >> 4\n"
                             "        ld (ix+5),low block\n"
                             "        ld (ix+6),high block\n"
                             "        ld (ix+3),low length\n"
                             "        ld (ix+4),high length\n"
                             "        ld (ix+2),40h\n"
                             "        ld a,command\n"
                             "        push ix\n"
                             "        pop hl\n"
                             "        call give\n"
                             "        endm\n"
                             "        ld de,7000h\n"
                             "        ld ix,0FEC4h\n"
                             "        ld hl,0FEC0h\n"
                             "        ld a,1\n"
                             "        ld (0FEC3h),a\n"
                             "        call give\n"
                             "        ld a,2\n"
                             "        call give\n"
                             "%s"
                             "        halt\n"
                             "give:   ld (hl),a\n"
                             "poll:   ld a,(hl)\n"
                             "        or a\n"
                             "        jp p,poll\n"
                             "keep:   ld (de),a\n"
                             "        inc de\n"
                             "        ret\n";

#define KEEP_STATUS " ld a,(ix+20)\n call keep\n"

/* Every byte holds the low byte of its 512-byte sector's number in the file. */
static struct program *numbered_image(const char *name, size_t size)
{
    uint8_t *bytes = test_keep(must_alloc(size, 1));
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(i / 512);
    struct diag diag = {0};
    struct program *image =
        program_load(test_write_bytes(name, bytes, size), PROGRAM_NO_ORIGIN, &diag);
    ck_assert_msg(image, "%s", diag.message);
    return test_keep(image);
}

static struct bare *run_driver(const char *body, struct machine_config config)
{
    config.program = bare_assemble(test_format(driver, body));
    struct bare *bare = bare_create_with("adam", config);
    bare_run(bare, SECOND);
    ck_assert_msg(bare->cpu.halted, "a command was never answered");
    return bare;
}

static struct bare *run_with_image(const char *body, struct program *image)
{
    return run_driver(
        body, (struct machine_config){.media = &image, .media_count = 1, .drives = DRIVES_QUICK});
}

static const char *replies(const struct bare *bare)
{
    const char *text = "";
    for (unsigned at = REPLIES + 2; at < (unsigned)(bare->cpu.reg.d << 8 | bare->cpu.reg.e); at++)
        text = test_format("%s%s%02X", text, *text ? " " : "",
                           machine_peek(bare->machine, (uint16_t)at));
    return text;
}

START_TEST(roll_call_finds_only_the_fitted_nodes)
{
    struct bare *bare = run_with_image(" ask 1,1,0,0\n ask 2,1,0,0\n ask 3,1,0,0\n ask 5,1,0,0\n"
                                       " ask 8,1,0,0\n" KEEP_STATUS " ask 4,1,0,0\n" KEEP_STATUS,
                                       numbered_image("a.dsk", DISK_BYTES));
    ck_assert_int_eq(machine_peek(bare->machine, REPLIES), 0x81);
    ck_assert_int_eq(machine_peek(bare->machine, REPLIES + 1), 0x82);
    ck_assert_str_eq(replies(bare), "80 80 9B 9B 80 43 80 40");
    ck_assert_int_eq(machine_peek(bare->machine, DCB + 18), 1024 >> 8);
    ck_assert_int_eq(machine_peek(bare->machine, DCB + 19), 1);
}
END_TEST

START_TEST(both_formats_give_their_blocks)
{
    /* The four blocks of a disk's track lie in sectors 0 and 5, 2 and 7, 4 and 1, 6 and 3. */
    static const int disk_sectors[4][2] = {{8, 13}, {10, 15}, {12, 9}, {14, 11}};
    struct program *disk = numbered_image("a.dsk", DISK_BYTES);
    struct program *tape = numbered_image("a.ddp", TAPE_BYTES);
    for (int block = 4; block < 8; block++) {
        struct bare *bare = run_with_image(test_format(" ask 4,4,%d,1024\n", block), disk);
        ck_assert_str_eq(replies(bare), "80");
        ck_assert_int_eq(machine_peek(bare->machine, BUFFER + 511), disk_sectors[block - 4][0]);
        ck_assert_int_eq(machine_peek(bare->machine, BUFFER + 1023), disk_sectors[block - 4][1]);
    }
    struct bare *bare = run_with_image(" ask 8,4,6,1000\n", tape);
    ck_assert_int_eq(machine_peek(bare->machine, BUFFER), 12);
    ck_assert_int_eq(machine_peek(bare->machine, BUFFER + 999), 13);
    ck_assert_int_eq(machine_peek(bare->machine, BUFFER + 1000), 0);
}
END_TEST

START_TEST(a_write_changes_only_the_copy)
{
    struct program *disk = numbered_image("a.dsk", DISK_BYTES);
    struct bare *bare = run_with_image(" ask 4,4,40,1024\n ask 4,3,2,1024\n", disk);
    const char *drive = NULL;
    const struct medium *medium = machine_medium(bare->machine, disk, &drive);
    ck_assert_str_eq(drive, "disk 1");
    ck_assert(medium_changed(medium));
    ck_assert_int_eq(medium->bytes[2048], 80);
    ck_assert_int_eq(medium->bytes[512], 85);
    ck_assert_int_eq(disk->bytes[2048], 4);
}
END_TEST

START_TEST(a_missing_block_or_pack_shows_in_the_status)
{
    struct bare *bare =
        run_with_image(" ask 8,4,256,1024\n ask 8,1,0,0\n" KEEP_STATUS
                       " ask 8,4,255,1024\n ask 18h,4,0,1024\n ask 8,1,0,0\n" KEEP_STATUS,
                       numbered_image("a.ddp", TAPE_BYTES));
    ck_assert_str_eq(replies(bare), "9B 80 42 80 9B 80 40");
}
END_TEST

/* Coleco's CP/M reads ahead into memory that it still needs, and crashes if the block arrives. */
START_TEST(a_first_read_leaves_the_buffer_alone)
{
    struct program *disk = numbered_image("a.dsk", DISK_BYTES);
    struct machine_config config = {.media = &disk, .media_count = 1};
    struct bare *bare = run_driver(" ask 4,4,1,1024\n ask 4,4,1,1024\n ask 4,4,2,1024\n", config);
    ck_assert_str_eq(replies(bare), "9B 80 9B");
    ck_assert_int_eq(machine_peek(bare->machine, BUFFER), 2);
    ck_assert_uint_lt(bare->cpu.bus.clock, SECOND / 50);
}
END_TEST

START_TEST(a_slow_drive_serves_the_second_read)
{
    struct program *disk = numbered_image("a.dsk", DISK_BYTES);
    struct bare *bare = run_driver(
        " ask 4,4,1,1024\n ask 4,1,0,0\n ask 4,4,1,1024\n",
        (struct machine_config){.media = &disk, .media_count = 1, .drives = DRIVES_SLOW});
    ck_assert_str_eq(replies(bare), "9B 80 80");
    ck_assert_int_eq(machine_peek(bare->machine, BUFFER), 2);
    ck_assert_uint_gt(bare->cpu.bus.clock, 1024 * 160 * (uint64_t)SECOND / 1000000);
}
END_TEST

START_TEST(a_script_swaps_the_disks)
{
    struct diag diag = {0};
    struct program *disks[] = {numbered_image("a.dsk", DISK_BYTES),
                               numbered_image("b.dsk", (size_t)2 * DISK_BYTES)};
    struct machine_config config = {.media = disks, .media_count = 2, .drives = DRIVES_QUICK};
    const char *body = " ask 4,4,200,1024\n ask 5,4,200,1024\n";
    ck_assert_str_eq(replies(run_driver(body, config)), "9B 80");
    config.script = test_keep(script_parse("{swap disks}", &diag));
    ck_assert_str_eq(replies(run_driver(body, config)), "80 9B");
}
END_TEST

START_TEST(relocation_is_answered_at_the_old_address)
{
    struct bare *bare =
        run_driver(" ld hl,6000h\n ld (0FEC1h),hl\n ld hl,0FEC0h\n ld a,3\n call give\n"
                   " ld a,1\n ld (6003h),a\n ld (ix+0),a\n ld ix,6004h\n ask 1,1,0,0\n",
                   (struct machine_config){0});
    ck_assert_str_eq(replies(bare), "83 80");
    ck_assert_int_eq(machine_peek(bare->machine, DCB), 1);
}
END_TEST

START_TEST(keys_are_read_and_text_is_printed)
{
    struct diag diag = {0};
    const struct script *script = test_keep(script_parse("a{VI}", &diag));
    const char *body = "again: ld de,7002h\n ask 1,4,0,1\n cp 8Ch\n jr z,again\n"
                       " ask 2,3,0,1\n ld a,(4000h)\n cp 'a'\n jr z,again\n";
    struct bare *bare = run_driver(body, (struct machine_config){.script = script});
    ck_assert_int_eq(machine_peek(bare->machine, BUFFER), 0x86);
    ck_assert_str_eq(test_keep(machine_printer_text(bare->machine)), "a");
}
END_TEST

/* BASIC looks for Control-C as it works, and used to swallow the first key of the next line. */
START_TEST(a_glance_at_the_keyboard_gets_no_key)
{
    struct diag diag = {0};
    struct machine_config config = {.script = test_keep(script_parse("a", &diag))};
    struct bare *bare = run_driver(" ask 1,4,0,1\n ask 1,4,0,1\n ask 1,4,0,1\n", config);
    ck_assert_str_eq(replies(bare), "8C 8C 8C");
}
END_TEST

START_TEST(the_printer_prints_both_ways)
{
    struct bare *bare = run_driver(" jr print\ntext: db 'one',10,8,14,'owt',15,13,'_',11,11,'3'\n"
                                   "print: push de\n ld hl,text\n ld de,4000h\n ld bc,16\n ldir\n"
                                   " pop de\n ask 2,3,0,15\n",
                                   (struct machine_config){0});
    ck_assert_str_eq(test_keep(machine_printer_text(bare->machine)), "one\ntwo\n 3");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("adamnet", roll_call_finds_only_the_fitted_nodes,
                    both_formats_give_their_blocks, a_write_changes_only_the_copy,
                    a_missing_block_or_pack_shows_in_the_status,
                    a_first_read_leaves_the_buffer_alone, a_slow_drive_serves_the_second_read,
                    a_script_swaps_the_disks, relocation_is_answered_at_the_old_address,
                    keys_are_read_and_text_is_printed, a_glance_at_the_keyboard_gets_no_key,
                    the_printer_prints_both_ways);
}
