/* Captures in any form, replayed against a card. */
#include "tests/fuzz/fuzz.h"

#include "verify/replay/replay.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct diag diag;
    struct replay_config config = {.path = fuzz_file("capture", data, size),
                                   .netlist = fuzz_netlist(),
                                   .host = fuzz_host(),
                                   .duration = PS_PER_MS};
    struct replay *replay = replay_load(&config, &diag);
    if (replay) {
        struct replay_result result = replay_compare(replay, fuzz_netlist());
        replay_result_finish(&result);
    }
    replay_destroy(replay);
    return 0;
}
