#include "cli/cli.h"

#include <locale.h>

int main(int argc, char **argv) {
    setlocale(LC_CTYPE, ""); /* characters alone: numbers keep their point */
    return cli_main(argc, argv);
}
