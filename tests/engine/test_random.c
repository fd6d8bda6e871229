#include "engine/random.h"

#include <criterion/criterion.h>

Test(engine_random, xoshiro_gives_the_reference_outputs) {
    const uint64_t expected[] = {41943041, 58720359, 3588806011781223, 3591011842654386,
                                 9228616714210784205U};
    random_stream stream = {{1, 2, 3, 4}};
    for (size_t i = 0; i < 5; i++)
        cr_assert(random_next(&stream) == expected[i]);
}

Test(engine_random, jump_gives_the_reference_state) {
    const uint64_t expected[] = {0x8c7a153956b5f3d1, 0x701f1a713401d85e, 0x6527f66a65469085,
                                 0x8386b786c4408050};
    random_stream stream = {{1, 2, 3, 4}};
    random_jump(&stream);
    cr_assert_arr_eq(stream.word, expected, sizeof expected);
}

Test(engine_random, splitmix_gives_the_reference_outputs) {
    uint64_t state = 1234567;
    cr_assert(random_splitmix(&state) == 6457827717110365317U);
    cr_assert(random_splitmix(&state) == 3203168211198807973U);
}

Test(engine_random, neighbouring_seeds_share_no_run) {
    cr_assert(random_for_run(1, 1).word[0] != random_for_run(2, 0).word[0]);
    cr_assert(random_for_run(1, 2).word[0] != random_for_run(2, 1).word[0]);
}
