#include "support/signals.h"

/* The program is cut from the manual. It is built with the flags that the library was, for a sanitizer's
 * sake. */
TEST(the_manuals_program_builds_against_the_installed_library) {
    write_take(false);
    check_shell("MAKEFLAGS= make -s -C \"$TROPOS_SOURCE\" install-built BUILD=\"${TROPOS%%/*}\" "
                "DESTDIR=\"$PWD/root\" PREFIX=/usr");
    check_shell("sed -n '/^#include/,/^}/p' root/usr/share/man/man3/libtropos.3 | sed 's/\\\\e/\\\\/g' "
                ">notes.c && test $(wc -l <notes.c) -le 20");
    check_shell("cc -std=c11 -Wall -Werror $TROPOS_CFLAGS notes.c -o notes "
                "$(PKG_CONFIG_PATH=root/usr/lib/pkgconfig pkg-config --define-variable=prefix=root/usr "
                "--cflags --libs tropos)");
    const outcome done = shell("LD_LIBRARY_PATH=root/usr/lib ./notes take.wav");
    check_holds(done.out, " 220 Hz\n");
    check_holds(done.out, " 330 Hz\n");
    check_shell("cc -std=c11 $TROPOS_CFLAGS notes.c -o static -Iroot/usr/include root/usr/lib/libtropos.a "
                "-lm -pthread "
                "$(pkg-config --libs $(sed -n 's/^Requires.private://p' root/usr/lib/pkgconfig/tropos.pc)) "
                "&& ./static take.wav");
    assert_string_equal(shell("bash -c '. root/usr/share/bash-completion/completions/tropos; "
                              "COMP_WORDS=(tropos chords --pre); COMP_CWORD=2; "
                              "_tropos root/usr/bin/tropos; echo ${COMPREPLY[@]}'")
                            .out,
                        "--prefilter\n");
    check_shell("MAKEFLAGS= make -s -C \"$TROPOS_SOURCE\" uninstall DESTDIR=\"$PWD/root\" PREFIX=/usr");
    assert_string_equal(shell("find root ! -type d").out, "");
}

RUN_TESTS(CASE(the_manuals_program_builds_against_the_installed_library))
