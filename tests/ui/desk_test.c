/* Figures, the config file, archives, and abuse of the screen. */
#include "support/driver.h"
#include "support/host.h"

#include <sndfile.h>

TEST(a_figure_has_axes_and_escaped_labels_in_every_view) {
    write_take(false);
    write_file("take.txt", "0\t2\t<a&b>\n2\t4\tשלום\n4\t6\t<a&b>\n");
    tropos("plot take.wav -o a.svg --start 1 --end 5");
    const char *svg = read_file("a.svg");
    static const char *const wanted[] = {
        "&lt;a&amp;b&gt;", "שלום", "Spectrogram", ">0:02", "data:image/png;base64,iVBOR", "<polyline"};
    for (size_t i = 0; i < TP_COUNT(wanted); i++)
        check_holds(svg, wanted[i]);
    check(count_of(svg, ">0:01") && count_of(svg, ">0:04") && !count_of(svg, ">0:00") &&
          !count_of(svg, ">0:05"));
    tropos("plot take.wav --panes pitch -o a.svg");
    check(!count_of(read_file("a.svg"), "Spectrogram"));
    shell("cp take.wav b.wav");
    for (const view_type *const *view = views; *view; view++) {
        tropos("plot take.wav b.wav --view %s -o a.svg", (*view)->name);
        check(count_of(read_file("a.svg"), "<polyline") > 3);
    }
    tropos("plot take.wav --width 40 --height 10 -o a.png");
    assert_memory_equal(read_file("a.png") + 12, "IHDR\0\0\x03\x72\0\0\x01\xCE", 12); /* 882 by 462 */
    check(shell("test -e take.wav.tropos").status != 0);
    app *a = drive("take.wav");
    const char *before = frame(a);
    order(a, "export b.svg");
    check_holds(read_file("b.svg"), "Chromagram");
    press(a, "esc");
    assert_string_equal(frame(a), before);
    drive_end(a);
}

TEST(the_config_sets_keys_and_defaults_and_a_recording_reopens_where_it_was_left) {
    write_take(true);
    check_shell("mkdir -p \"$XDG_CONFIG_HOME/tropos\"; printf '# mine\\nbind f5 goto 4.5\\ncolour contour "
                "200\\nhide chromagram\\nset bins 12\\nnonsense\\n' "
                ">\"$XDG_CONFIG_HOME/tropos/config\"");
    screen_start(120, 30, "$TROPOS take.wav");
    check(!count_of(screen_await("line 6"), "Chromagram"));
    screen_keys("F5");
    screen_await("0:04.50");
    screen_await("Histogram");
    check_holds(screen_tmux("capture-pane -ep"), "38;5;200m");
    screen_keys("q");
    screen_await("exit 0");
    screen_tmux("kill-server");
    await_shell("ls \"$XDG_STATE_HOME\"/tropos/places/*");
    screen_start(80, 24, "$TROPOS take.wav");
    screen_await("0:04.50");
    const outcome done = shell("$TROPOS histogram take.wav --fold");
    check(count_of(done.out, "\n") == 13);
    check_holds(done.err, "config: line 6");
}

static void write_archive(void) {
    write_take(false);
    check_shell("mkdir -p archive/deep; cp take.wav archive/deep/a.wav; echo no >archive/bad.wav; echo no "
                ">archive/notes.pdf");
    write_sound("archive/b c.wav", silence_of(1, 8000), 0, 1);
}

TEST(analyze_fills_one_cache_from_many_processes_and_names_bad_files) {
    write_archive();
    const outcome done = shell("for i in 1 2 3; do $TROPOS analyze archive --all >/dev/null 2>&1 & done; "
                               "$TROPOS analyze archive; s=$?; wait; exit $s");
    assert_string_equal(
        done.out, "file,status\narchive/b c.wav,done\narchive/bad.wav,failed\narchive/deep/a.wav,done\n");
    check(done.status == 1 && count_of(done.err, "archive/bad.wav") == 1);
    const char *entries = shell("find \"$XDG_CACHE_HOME\" -type f -printf '%%i\\n' | sort").out;
    assert_string_equal(tropos("analyze archive --shards 3 --shard 3"),
                        "file,status\narchive/deep/a.wav,done\n");
    assert_string_equal(tropos("f0 archive/deep/a.wav"), tropos("f0 archive/deep/a.wav --no-cache"));
    assert_string_equal(shell("find \"$XDG_CACHE_HOME\" -type f -printf '%%i\\n' | sort").out, entries);
}

TEST(the_manuals_recipe_for_gnu_parallel_works_over_ssh) {
    write_archive();
    host_start("");
    const outcome done = shell("seq 2 | parallel --will-cite --ssh 'ssh -F ssh_config' -S 2/host \"$TROPOS\" "
                               "analyze --shards 2 --shard {} \"$PWD/archive\"");
    check(count_of(done.out, ",done") == 2 && count_of(done.out, ",failed") == 1);
    check_shell("ls server/.cache/tropos/*");
}

TEST(silence_one_sample_and_nan_get_a_result_or_a_message_from_every_subcommand) {
    const sound spoilt = melody_of((const double[]){5700, 5900, 6200}, 3, 1);
    for (size_t i = 0; i < spoilt.count; i += 997)
        spoilt.samples[i] = i % 2 ? NAN : INFINITY;
    write_sound("0.wav", silence_of(1, 8000), 0, 1);
    write_sound("1.wav", silence_of(1.0 / 8000, 8000), 0, 1);
    write_sound("2.wav", spoilt, SF_FORMAT_WAV | SF_FORMAT_FLOAT, 1);
    static const char *const lines[] = {"f0",
                                        "notes",
                                        "scale",
                                        "histogram",
                                        "chroma",
                                        "chords",
                                        "separate",
                                        "tonic",
                                        "mode --system raga",
                                        "transcribe",
                                        "transcribe --voices 1 -o a.ly",
                                        "compare --stages 2.wav",
                                        "plot -o a.svg",
                                        "plot -o a.svg --view scale",
                                        "plot -o a.svg --view score",
                                        "plot -o a.svg --do matrix 2.wav"};
    for (size_t i = 0; i < 3 * TP_COUNT(lines); i++) {
        const outcome done = shell("$TROPOS %s %zu.wav", lines[i / 3], i % 3);
        if (done.status > 1 || (done.status && !*done.err) || count_of(done.out, "nan"))
            fail_at(__FILE__, __LINE__, "%s %zu.wav: exit %d: %s", lines[i / 3], i % 3, done.status,
                    done.err);
    }
}

TEST(random_keys_clicks_and_sizes_leave_a_sidecar_that_holds_what_is_shown) {
    static const char *const named[] = {"space", "enter", "tab", "esc", "esc", "esc", "left", "right",
                                        "up",    "down",  "1",   "2",   "3",   "4",   "5"};
    write_take(true);
    shell("cp take.wav other.wav");
    tp_random random = {7};
    app *a = drive("take.wav other.wav");
    order(a, "bind O");
    order(a, "bind :");
    order(a, "bind q");
    for (int step = 0; step < 1500; step++) {
        const double draw = tp_random_between(&random, 0, 1);
        const int x = (int)tp_random_between(&random, 1, 140), y = (int)tp_random_between(&random, 1, 45);
        if (draw < 0.1)
            mouse(a, (event_kind)(EVENT_PRESS + step % 3), x, y);
        else if (draw < 0.3)
            frame_of(a, step % 2 ? x : x % 12 + 1, step % 3 ? y : y % 5 + 1);
        else
            press(a,
                  draw < 0.6 ? named[(size_t)x % TP_COUNT(named)] : text_of("%c", '!' + (x * y + step) % 94));
    }
    a->current = 0;
    const char *shown = tier_text(a);
    const size_t tier = app_tab(a)->tier;
    drive_end(a);
    a = drive("take.wav");
    app_tab(a)->tier = tier;
    assert_string_equal(tier_text(a), shown);
    drive_end(a);
}

RUN_TESTS(CASE(a_figure_has_axes_and_escaped_labels_in_every_view),
          CASE(the_config_sets_keys_and_defaults_and_a_recording_reopens_where_it_was_left),
          CASE(analyze_fills_one_cache_from_many_processes_and_names_bad_files),
          CASE(the_manuals_recipe_for_gnu_parallel_works_over_ssh),
          CASE(silence_one_sample_and_nan_get_a_result_or_a_message_from_every_subcommand),
          CASE(random_keys_clicks_and_sizes_leave_a_sidecar_that_holds_what_is_shown))
