/* jplsim, the virtual printer: its command line. */
#include "jpl/table.h"
#include "tools/cli.h"
#include "tools/jplsim/font.h"
#include "tools/jplsim/port.h"
#include "tools/jplsim/report.h"
#include "tools/jplsim/serve.h"

#include <errno.h>
#include <getopt.h>
#include <string.h>

enum { GO_ON = -1, FIRST_CONTROL = 256 };

typedef struct {
    const jpl_model *model;
    const char *folder, *file, *address, *record;
    const char *control; /* the name of one that was given */
    bool terminal, allow_remote;
} request;

static const struct option own_options[] = {
    {"model", required_argument, NULL, 'm'},  {"out", required_argument, NULL, 'o'},
    {"listen", required_argument, NULL, 'l'}, {"allow-remote", no_argument, NULL, 'a'},
    {"pty", no_argument, NULL, 't'},          {"record", required_argument, NULL, 'r'},
    {"white-erases", no_argument, NULL, 'w'}, {"inclusive-corners", no_argument, NULL, 'i'},
    {"help", no_argument, NULL, 'h'},         {"version", no_argument, NULL, 'V'},
};

static int print_help(void)
{
    printf("Usage: jplsim [--model MODEL] --out DIR FILE\n"
           "       jplsim [--model MODEL] --out DIR --listen HOST:PORT [CONTROL]...\n"
           "       jplsim [--model MODEL] --out DIR --pty [CONTROL]...\n"
           "A virtual JPL printer. It writes a PNG for each label, one pixel a dot, and reports\n"
           "what the model's manual does not allow. A FILE of - is standard input.\n\n"
           "  --model MODEL          the printer to be (%s)\n"
           "  --out DIR              the folder for the labels\n"
           "  --listen HOST:PORT     take one TCP connection at a time; port 0 picks a free one\n"
           "  --allow-remote         let HOST be other than loopback\n"
           "  --pty                  be a serial printer on a new pseudo-terminal\n"
           "  --record FILE          append every byte received to FILE\n"
           "  --white-erases         a bitmap's white dots wipe what is under them\n"
           "  --inclusive-corners    boxes and blocks include their right and bottom\n\n"
           "Controls. Each is also a command on standard input, without the dashes, as in\n"
           "\"paper 2\", \"cover-open\", \"cover-open off\" or \"after 3 overheated\".\n",
           jpl_model_default()->name);
    controls_print_help();
    putchar('\n');
    cli_print_models();
    return CLI_OK;
}

static int take_control(request *asked, virtual_printer *printer, size_t index)
{
    asked->control = control_name(index);
    const char *problem = control_set(&printer->state, asked->control, optarg);
    return problem ? cli_misuse("--%s: %s", asked->control, problem) : GO_ON;
}

/* An exit code, or GO_ON. */
static int take_option(request *asked, virtual_printer *printer, int option, char *const *argv)
{
    switch (option) {
    case 'm': asked->model = cli_model(optarg); return asked->model ? GO_ON : CLI_USAGE;
    case 'o': asked->folder = optarg; return GO_ON;
    case 'l': asked->address = optarg; return GO_ON;
    case 'a': asked->allow_remote = true; return GO_ON;
    case 't': asked->terminal = true; return GO_ON;
    case 'r': asked->record = optarg; return GO_ON;
    case 'w': printer->page.reading.white_erases = true; return GO_ON;
    case 'i': printer->page.reading.inclusive_corners = true; return GO_ON;
    case 'h': return print_help();
    case 'V': puts("jplsim (" PACKAGE_NAME ") " PACKAGE_VERSION); return CLI_OK;
    case ':':
    case '?': return cli_bad_option(option, argv);
    default: return take_control(asked, printer, (size_t)(option - FIRST_CONTROL));
    }
}

static int read_arguments(request *asked, virtual_printer *printer, int argc, char **argv)
{
    struct option options[JPL_COUNT(own_options) + MAX_CONTROLS + 1] = {0};
    memcpy(options, own_options, sizeof own_options);
    for (size_t i = 0; control_name(i); i++)
        options[JPL_COUNT(own_options) + i] = (struct option){
            control_name(i), control_needs_value(i) ? required_argument : optional_argument, NULL,
            FIRST_CONTROL + (int)i};

    for (int option; (option = getopt_long(argc, argv, ":m:o:h", options, NULL)) > 0;) {
        int status = take_option(asked, printer, option, argv);
        if (status != GO_ON)
            return status;
    }
    asked->file = argv[optind];
    if (argc - optind + !!asked->address + asked->terminal != 1)
        return cli_misuse("give one FILE, or --listen, or --pty");
    if (!asked->folder)
        return cli_misuse("--out is needed, to name the folder for the labels");
    if (asked->file && asked->control)
        return cli_misuse("--%s needs --listen or --pty", asked->control);
    return GO_ON;
}

static int print_file(virtual_printer *printer, const char *path)
{
    FILE *input = cli_open(path);
    if (!input)
        return CLI_FAILED;
    uint64_t labels_before = printer->tray.last_number;
    uint8_t bytes[16384];
    for (size_t got; !printer->broken && (got = fread(bytes, 1, sizeof bytes, input)) > 0;)
        printer_receive(printer, bytes, got);
    if (!cli_close(input, path))
        return CLI_FAILED;
    printer_end(printer);
    if (!printer->broken && printer->tray.last_number == labels_before)
        cli_say("note: %s prints no label", cli_input_name(path));
    return printer->broken || report_error_count() ? CLI_FAILED : CLI_OK;
}

static int be_printer(virtual_printer *printer, const request *asked)
{
    serve_catch_signals();
    int listener = asked->address ? port_listen(asked->address, asked->allow_remote) : -1;
    int terminal = asked->terminal ? port_open_terminal() : -1;
    if (listener < 0 && terminal < 0)
        return CLI_FAILED;
    serve(printer, listener, terminal);
    printer_end(printer);
    return printer->broken ? CLI_FAILED : CLI_OK;
}

static int run(virtual_printer *printer, const request *asked)
{
    if (!printer_start(printer, asked->model))
        return cli_fail("out of memory");
    if (!tray_open(&printer->tray, asked->folder))
        return CLI_FAILED;
    printer->record = asked->record ? fopen(asked->record, "ab") : NULL;
    if (asked->record && !printer->record)
        return cli_fail("cannot write %s: %s", asked->record, strerror(errno));
    int status = asked->file ? print_file(printer, asked->file) : be_printer(printer, asked);
    if (printer->record)
        fclose(printer->record);
    return status;
}

int main(int argc, char **argv)
{
    cli_program = "jplsim";
    virtual_printer printer = {0};
    request asked = {.model = jpl_model_default()};
    conditions_init(&printer.state);
    int status = read_arguments(&asked, &printer, argc, argv);
    if (status == GO_ON)
        status = run(&printer, &asked);
    printer_free(&printer);
    font_close();
    /* A listening printer's output is its labels; whoever read its events may have left. */
    return asked.address || asked.terminal ? status : cli_finish(status);
}
