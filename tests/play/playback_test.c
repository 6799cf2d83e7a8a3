/* These record what the real program plays. */
#include "support/screen.h"

/* A second each of 440, 660 and 990 Hz. */
static void start_on_three_tones(void) {
    const sound s = silence_of(3, 44100);
    for (int i = 0; i < 3; i++)
        add_tone(s, (tp_span){i, i + 1}, 440 * pow(1.5, i), 0.4, 1);
    write_sound("tones.wav", s, 0, 1);
    sink_start();
    screen_start(100, 30, "$TROPOS tones.wav");
    screen_await("0¢ =");
}

TEST(a_selection_is_heard_and_nothing_beside_it) {
    start_on_three_tones();
    screen_command("select 1.2 1.9");
    screen_keys("Enter");
    screen_await("▶");
    check(!strstr(screen_await("‖ 0:01.20"), "no sound"));
    const sound heard = sink_heard();
    const tp_span tone = find_tone(heard, 660);
    check_near(tone.end_s - tone.start_s, 0.7, 0.15);
    check_near(amplitude_at(heard, (tp_span){tone.start_s + 0.1, tone.start_s + 0.2}, 660), 0.4, 0.03);
    check(find_tone(heard, 440).end_s == 0 && find_tone(heard, 990).end_s == 0);
}

TEST(a_loop_goes_round_until_paused_and_a_seek_is_heard) {
    start_on_three_tones();
    screen_command("select 0.2 0.5");
    screen_keys("r Space");
    screen_await("▶");
    for (tp_span tone = {0, 0}; tone.end_s - tone.start_s < 1;)
        tone = find_tone(sink_heard(), 440);
    screen_keys("Space r Escape");
    screen_command("goto 2.2");
    screen_keys("Space");
    screen_await("‖ 0:03.00");
    const sound heard = sink_heard();
    check(find_tone(heard, 660).end_s == 0 && find_tone(heard, 990).start_s > find_tone(heard, 440).end_s);
}

RUN_TESTS(CASE(a_selection_is_heard_and_nothing_beside_it),
          CASE(a_loop_goes_round_until_paused_and_a_seek_is_heard))
