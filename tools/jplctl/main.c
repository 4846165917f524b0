/* Finds the subcommand, and reads its options for it. */
#include "imaging/settings.h"
#include "jpl/table.h"
#include "tools/jplctl/jplctl.h"
#include "tools/jplctl/target.h"

#include <getopt.h>
#include <string.h>
#include <unistd.h>

/* In the order of the help. */
/* clang-format off */
static const ctl_command *const commands[] = {
    &ctl_setup,
    &ctl_preview,
    &ctl_print,
    &ctl_testpage,
    &ctl_models,
    &ctl_list,
    &ctl_status,
    &ctl_report,
    &ctl_send,
    &ctl_feed,
    &ctl_cut,
    &ctl_selftest,
    &ctl_calibrate,
    &ctl_mode,
    &ctl_dump,
    &ctl_build,
    NULL,
};
/* clang-format on */

enum { OPTION_OWN = 256, GO_ON = -1 };

/* As lp has them. A command takes the letter if it has the option. */
static const struct {
    char letter;
    const char *name;
} letters[] = {{'d', "queue"}, {'n', "copies"}, {'o', "option"}};

static int option_count(const ctl_command *command)
{
    int count = 0;
    while (count < CTL_MAX_OPTIONS && command->options[count].name)
        count++;
    return count;
}

const char *ctl_value(const ctl_call *call, const char *option)
{
    for (int i = 0; i < option_count(call->command); i++)
        if (strcmp(call->command->options[i].name, option) == 0)
            return call->values[i];
    return NULL;
}

const char *ctl_file(const ctl_call *call, int place)
{
    if (place < call->operand_count)
        return call->operands[place];
    if (isatty(STDIN_FILENO))
        cli_say("no FILE is named, so it reads what you type; Ctrl-D ends that");
    return "-";
}

bool ctl_copies(const ctl_call *call, const char *otherwise, unsigned *copies)
{
    uint64_t number = 1;
    const char *text = ctl_value(call, "copies") ? ctl_value(call, "copies") : otherwise;
    if (text && !(cli_number(text, MAX_COPIES, &number) && number))
        return !cli_misuse("--copies takes a number from 1 to %d, not \"%s\"", MAX_COPIES, text);
    *copies = (unsigned)number;
    return true;
}

static void print_row(const char *prefix, const char *name, const char *more, const char *help)
{
    char left[80];
    snprintf(left, sizeof left, "%s%s %s", prefix, name, more ? more : "");
    printf("  %-24s %s\n", left, help);
}

static int print_version(void)
{
    puts("jplctl (" PACKAGE_NAME ") " PACKAGE_VERSION);
    return CLI_OK;
}

static int print_help(void)
{
    puts("Usage: jplctl COMMAND [OPTION]... [OPERAND]...\n"
         "Set up JPL label printers, preview and print labels, and turn streams into text.\n");
    for (const ctl_command *const *command = commands; *command; command++)
        print_row("", (*command)->name, (*command)->operands, (*command)->summary);
    puts("\nFor a URI you may give a queue's name, or an address such as 192.168.1.87 or\n"
         "/dev/ttyUSB0. No FILE, or -, is standard input.\n"
         "\"jplctl COMMAND --help\" gives a command's options.");
    return CLI_OK;
}

static void print_option(const ctl_option *option)
{
    char prefix[] = "-?, --";
    for (size_t i = 0; i < JPL_COUNT(letters); i++)
        if (strcmp(letters[i].name, option->name) == 0)
            prefix[1] = letters[i].letter;
    print_row(prefix[1] == '?' ? "--" : prefix, option->name, option->value, option->help);
}

static int print_command_help(const ctl_command *command)
{
    printf("Usage: jplctl %s [OPTION]... %s\n  %s\n\n", command->name, command->operands,
           command->summary);
    print_row("--", "model", "MODEL", "the printer's model; \"jplctl models\" lists them");
    for (int i = 0; i < option_count(command); i++)
        print_option(&command->options[i]);
    if (command->details)
        printf("\n%s", command->details);
    return CLI_OK;
}

/* These return an exit code, or GO_ON. */

static int take_own(ctl_call *call, int index)
{
    call->values[index] = optarg ? optarg : "";
    if (strcmp(call->command->options[index].name, "option") != 0)
        return GO_ON;
    if (call->setting_count == CTL_MAX_SETTINGS)
        return cli_misuse("-o is past the limit of %d", CTL_MAX_SETTINGS);
    call->settings[call->setting_count++] = optarg;
    return GO_ON;
}

static int take_letter(ctl_call *call, int letter)
{
    for (size_t i = 0; i < JPL_COUNT(letters); i++)
        for (int own = 0; letters[i].letter == letter && own < option_count(call->command); own++)
            if (strcmp(call->command->options[own].name, letters[i].name) == 0)
                return take_own(call, own);
    return cli_misuse("there is no option -%c", letter);
}

static int take_option(ctl_call *call, int option, char *const *argv)
{
    switch (option) {
    case 'h': return print_command_help(call->command);
    case 'V': return print_version();
    case 'm': call->model = cli_model(optarg); return call->model ? GO_ON : CLI_USAGE;
    case ':':
    case '?': return cli_bad_option(option, argv);
    default:
        return option < OPTION_OWN ? take_letter(call, option)
                                   : take_own(call, option - OPTION_OWN);
    }
}

static int read_options(ctl_call *call, int argc, char **argv)
{
    enum { SHARED = 3 };
    struct option options[SHARED + CTL_MAX_OPTIONS + 1] = {{"model", required_argument, NULL, 'm'},
                                                           {"help", no_argument, NULL, 'h'},
                                                           {"version", no_argument, NULL, 'V'}};
    for (int i = 0; i < option_count(call->command); i++) {
        const ctl_option *own = &call->command->options[i];
        options[SHARED + i] = (struct option){
            own->name, own->value ? required_argument : no_argument, NULL, OPTION_OWN + i};
    }
    int status = GO_ON;
    for (int option;
         status == GO_ON && (option = getopt_long(argc, argv, ":m:hd:n:o:", options, 0)) > 0;)
        status = take_option(call, option, argv);
    return status;
}

static int run_on_printer(ctl_call call, char **operands)
{
    target found;
    if (!target_find(operands[0], &found))
        return call.command->through_cups ? CLI_FAILED : CLI_USAGE;
    call.queue = *found.queue ? found.queue : NULL;
    if (!(call.queue && call.command->through_cups) && !target_reach_directly(&found))
        return CLI_FAILED;
    call.model = call.model ? call.model : found.model;
    char *typed = operands[0];
    operands[0] = found.uri;
    int status = call.command->run(&call);
    operands[0] = typed;
    return status;
}

static int run(const ctl_command *command, int argc, char **argv)
{
    ctl_call call = {.command = command};
    int status = read_options(&call, argc, argv);
    if (status != GO_ON)
        return status;
    call.operands = argv + optind;
    call.operand_count = argc - optind;
    if (call.operand_count < command->min_operands)
        return cli_misuse("%s needs %s", command->name, command->operands);
    if (call.operand_count > command->max_operands)
        return cli_misuse("\"%s\" is one operand too many for %s",
                          call.operands[command->max_operands], command->name);
    bool names_printer = call.operand_count && strncmp(command->operands, "URI", 3) == 0;
    return names_printer ? run_on_printer(call, argv + optind) : command->run(&call);
}

static const ctl_command *find(const char *name)
{
    const ctl_command *const *command = commands;
    while (*command && strcmp((*command)->name, name) != 0)
        command++;
    return *command;
}

static int print_help_on(const ctl_command *command)
{
    return command ? print_command_help(command) : print_help();
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2)
        return cli_misuse("a command is needed");
    const char *name = argv[1];
    if (strcmp(name, "--version") == 0)
        return print_version();
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0)
        return print_help_on(argc > 2 ? find(argv[2]) : NULL);
    if (name[0] == '-')
        return cli_misuse("the command comes first, before %s", name);
    const ctl_command *command = find(name);
    if (!command)
        return cli_misuse("there is no command \"%s\"", name);
    return run(command, argc - 1, argv + 1);
}

int main(int argc, char **argv)
{
    cli_program = "jplctl";
    return cli_finish(dispatch(argc, argv));
}
