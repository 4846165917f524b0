/* jplctl report */
#include "jpl/table.h"
#include "spooler/cancel.h"
#include "tools/jplctl/survey.h"
#include "tools/jplctl/test_labels.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/utsname.h>

enum { MAX_NUMBERED_FILES = 100 };

typedef struct {
    remote printer;
    printer_status status;
    label_size size;
    char path[32]; /* of the file, unless --out names it */
    FILE *file;
    survey_findings found;
    finding white_erases, block_excludes, takes_scale, page_survives;
} report;

/* ---- Asking the user ---- */

/* Anything but yes or no, the end of the input included, leaves it open. */
static finding ask_user(const char *question)
{
    char reply[80];
    fprintf(stderr, "%s [y/n] ", question);
    if (cancel_requested() || !fgets(reply, sizeof reply, stdin)) {
        fputc('\n', stderr);
        return FINDING_OPEN;
    }
    int first = tolower((unsigned char)reply[strspn(reply, " \t")]);
    return first == 'y' ? FINDING_YES : first == 'n' ? FINDING_NO : FINDING_OPEN;
}

static void ask_about_labels(report *self)
{
    fputs("Look at the labels. Press Enter to pass over a question.\n", stderr);
    self->takes_scale = ask_user("Do the labels marked Whole and Compact show the same shapes?");
    self->white_erases = ask_user("On the label with big squares: has the left one a white hole?");
    if (jpl_model_has(self->printer.model, JPL_BLOCK))
        self->block_excludes = ask_user("Does a thin white line run down the right one?");
    self->page_survives = ask_user("Did the big squares come out on two labels?");
}

/* ---- The text ---- */

/* An address or a serial number would say whose printer it is, and nothing about it. */
static void write_connection(const report *self)
{
    const device_uri *uri = &self->printer.transport.uri;
    if (uri->kind == URI_TCP)
        fprintf(self->file, "Connection: TCP, port %u\n", uri->tcp_port);
    else if (uri->kind == URI_USB)
        fprintf(self->file, "Connection: USB %04x:%04x, %s\n", uri->vendor, uri->product,
                self->printer.transport.two_way ? "two-way" : "one-way");
    else
        fprintf(self->file, "Connection: serial, %u baud, flow=%s\n", uri->baud,
                uri_flow_name(uri->flow));
}

static void write_head(const report *self)
{
    const printer_status *status = &self->status;
    struct utsname system;
    fputs("Printer report from jplctl (" PACKAGE_NAME ") " PACKAGE_VERSION "\n\n", self->file);
    if (uname(&system) == 0)
        fprintf(self->file, "System: %s %s, %s\n", system.sysname, system.release, system.machine);
    write_connection(self);
    fprintf(self->file, "Model: %s%s\n", self->printer.model->name,
            self->printer.model_named ? "" : " (assumed)");
    if (*status->id.text)
        fprintf(self->file, "Device ID: maker \"%s\", model \"%s\"\n", status->id.maker,
                status->id.model);
    fprintf(self->file, "Status family: %s\n",
            status->answers ? jpl_family_name(status->family) : "none; it does not answer");
    for (const jpl_condition_name *name = jpl_condition_names; name->keyword; name++)
        if (status->conditions & name->condition)
            fprintf(self->file, "State: %s\n", name->message);
}

/* The numbers are those of docs/protocol.md. */
static void write_findings(const report *self)
{
    const struct {
        const char *question;
        finding answer;
        bool by_eye;
    } questions[] = {
        {"Do a bitmap's white dots erase what is under them?", self->white_erases, true},
        {"Does a block end before x2 and y2?", self->block_excludes, true},
        {"Does it take the scale factors that Compact uses?", self->takes_scale, true},
        {"Does a page survive being printed?", self->page_survives, true},
        {"Does 10 04 inside bitmap data draw an answer?", self->found.answers_in_bitmap, false},
        {"Does continuous paper print without seeking a gap?", FINDING_OPEN, false},
        {"Is a status query answered inside a page?", self->found.answers_in_page, false},
        {"Is it answered while a label prints?", self->found.answers_while_printing, false},
        {"Does it give print results?", self->found.gives_results, false},
        {"How large is the receive buffer?", FINDING_OPEN, false},
    };
    fputs("\nOpen questions, as the protocol page numbers them\n", self->file);
    for (size_t i = 0; i < JPL_COUNT(questions); i++) {
        finding answer = questions[i].answer;
        fprintf(self->file, "  %2zu. %s ", i + 1, questions[i].question);
        if (answer == FINDING_OPEN)
            fputs("Still open.\n", self->file);
        else
            fprintf(self->file, "Settled: %s%s.\n", answer == FINDING_YES ? "yes" : "no",
                    questions[i].by_eye ? ", as the user saw it" : "");
    }
}

/* ---- The run ---- */

static void note_failure(const report *self)
{
    /* The cause may hold the printer's address, so only the user gets that. */
    fputs("  The link failed.\n", self->file);
    cli_say("%s", self->printer.transport.error);
}

static unsigned dots_of(double mm, const jpl_model *model, unsigned least, unsigned most)
{
    return (unsigned)lround(fmin(fmax(mm * model->dots_per_mm, least), most));
}

static bool print_labels(report *self)
{
    const jpl_model *model = self->printer.model;
    test_order order = {.parts = TEST_RULER | TEST_ENCODING, .size = self->size};
    int code = test_labels_send(&self->printer, order);
    fprintf(self->file, "  The ruler and the three encodings: %s\n",
            code == CLI_OK        ? "sent without a warning"
            : code == CTL_TROUBLE ? "sent, with a warning"
                                  : "not sent in full");
    if (code == CLI_FAILED)
        return false;
    if (!survey_label(&self->printer,
                      dots_of(self->size.width, model, SURVEY_LABEL_WIDTH, model->head_width),
                      dots_of(self->size.height, model, SURVEY_LABEL_HEIGHT, model->max_height),
                      self->file, &self->found)) {
        note_failure(self);
        return false;
    }
    ask_about_labels(self);
    return true;
}

static bool may_print(const ctl_call *call)
{
    if (ctl_value(call, "print") || ctl_value(call, "no-print"))
        return !ctl_value(call, "no-print");
    return ask_user("Print six test labels? They settle more of the questions.") == FINDING_YES;
}

static bool examine(report *self, const ctl_call *call)
{
    write_head(self);
    fputs("\nQueries, and the answers with the time since each was sent\n", self->file);
    if (!survey_queries(&self->printer, self->file, &self->found)) {
        note_failure(self);
        return false;
    }
    fputs("\nTest labels\n", self->file);
    fflush(self->file);
    if (may_print(call))
        return print_labels(self);
    fputs("  Not printed.\n", self->file);
    return true;
}

/* Without --out, an earlier report is never replaced. Returns the name, or NULL after a message. */
static const char *open_file(report *self, const char *out)
{
    if (out)
        self->file = strcmp(out, "-") == 0 ? stdout : fopen(out, "w");
    errno = out ? errno : EEXIST;
    for (int i = 1; !out && !self->file && errno == EEXIST && i <= MAX_NUMBERED_FILES; i++) {
        snprintf(self->path, sizeof self->path, i > 1 ? "jpl-report-%d.txt" : "jpl-report.txt", i);
        self->file = fopen(self->path, "wx");
    }
    if (!self->file)
        cli_say("cannot write %s: %s", out ? out : self->path, strerror(errno));
    return !self->file ? NULL : out ? out : self->path;
}

static int write_report(report *self, const ctl_call *call)
{
    const char *name = open_file(self, ctl_value(call, "out"));
    if (!name)
        return CLI_FAILED;
    bool whole = examine(self, call);
    write_findings(self);
    if (self->file != stdout) {
        if (ferror(self->file) | fclose(self->file))
            return cli_fail("cannot write %s: %s", name, strerror(errno));
        printf("Wrote %s. Please attach it to your report, with a photograph of any labels.\n",
               name);
    }
    return whole ? CLI_OK : CLI_FAILED;
}

static int run(const ctl_call *call)
{
    report self = {.size = test_labels_usual_size};
    const char *size = ctl_value(call, "size");
    if ((size && !label_size_parse(size, &self.size)) ||
        !remote_parse(call, call->operands[0], &self.printer))
        return CLI_USAGE;
    self.printer.transport.uri.options = (delivery_options){0};
    self.status = remote_ask(&self.printer);
    if (self.status.busy && !self.status.reached) {
        cli_say("%s", self.printer.transport.error);
        return CTL_TROUBLE;
    }
    if (!self.status.reached)
        return cli_fail("%s", self.printer.transport.error);
    if (self.status.busy)
        cli_say("the printer seems busy with another job; if so, ask again when that has ended");
    remote_adopt_family(&self.printer, &self.status);
    return write_report(&self, call);
}

const ctl_command ctl_report = {
    .name = "report",
    .operands = "URI",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "write what the printer answers, and when, to a file for a bug report",
    .details = "It asks each known query, and prints six test labels if you agree. The file holds\n"
               "no label's content, and no address or serial number.\n",
    .options = {{"out", "FILE", "the file to write (default: jpl-report.txt)"},
                {"print", NULL, "print the test labels without asking"},
                {"no-print", NULL, "print nothing, and do not ask"},
                {"size", "WxH", "the loaded labels (default: 40x30)"},
                REMOTE_WAIT_OPTION},
    .run = run,
};
