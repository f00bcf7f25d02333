/* mkpd: finds the command and runs it. */
#include <stdio.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "formats/text/text.h"
#include "mkp.h"
#include "serve/serve.h"

static const struct command {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *help;
} commands[] = {
    {"bounds", bounds_main, "compute five upper bounds, with a good packing beside them"},
    {"solve", solve_main, "find the best packing, and prove it"},
    {"verify", verify_main, "check a report's packing and certificate"},
    {"export", export_main, "write the model as an LP file, for another solver"},
    {"generate", generate_main, "write a seeded benchmark instance"},
    {"serve", serve_main, "answer over HTTP, with a dashboard"},
};

static void print_help(FILE *stream) {
    fputs("Usage: mkpd COMMAND [OPTION]... [FILE]...\n"
          "Proven bounds and optima for the 0-1 multiple knapsack problem.\n\nCommands:\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(stream, "  %-10s  %s\n", commands[i].name, commands[i].help);
    fputs("\nOptions:\n"
          "  -h, --help  show this, or after a command, that command's options\n"
          "  --version   show the version\n"
          "\nExamples:\n"
          "  mkpd solve items.csv --capacities 100,80\n"
          "  mkpd generate --items 1000 --knapsacks 10 | mkpd bounds -\n"
          "  mkpd serve --listen 127.0.0.1:8080\n"
          "\nExit status:\n"
          "  0  a packing was written, or a check passed\n"
          "  1  a failure, a report with no packing, or a failed check\n"
          "  2  bad usage or input\n",
          stream);
}

static int run_command(int argc, char **argv) {
    const char *names[COUNT_OF(commands) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(argv[0], commands[i].name) == 0) return commands[i].run(argc, argv);
        names[i] = commands[i].name;
    }
    console_say("unknown command \"%s\"; the nearest is \"%s\" (see mkpd --help)", argv[0],
                name_nearest(text_of(argv[0]), names));
    return EXIT_USAGE;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_help(stderr);
        return EXIT_USAGE;
    }
    bool wants_help =
        !strcmp(argv[1], "help") || !strcmp(argv[1], "--help") || !strcmp(argv[1], "-h");
    if (wants_help && argc > 2) return run_command(2, (char *[]){argv[2], "--help", NULL});
    if (wants_help)
        print_help(stdout);
    else if (strcmp(argv[1], "--version") == 0)
        puts("mkpd " MKP_VERSION);
    else
        return run_command(argc - 1, argv + 1);
    return console_finish();
}
