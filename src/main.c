#include "cli/cli.h"

#include <langinfo.h>
#include <locale.h>
#include <string.h>

int main(int argc, char **argv) {
    setlocale(LC_CTYPE, ""); /* characters alone: numbers keep their point */
    /* `tropos ssh` says so when the user's terminal takes UTF-8, since the host often lacks their locale. */
    if (getenv("TROPOS_UTF8") && strcmp(nl_langinfo(CODESET), "UTF-8") != 0 &&
        !setlocale(LC_CTYPE, "C.UTF-8"))
        setlocale(LC_CTYPE, "en_US.UTF-8");
    return cli_main(argc, argv);
}
