/* jplctl setup */
#include "jpl/table.h"
#include "tools/jplctl/questions.h"
#include "tools/jplctl/queue_ppd.h"
#include "tools/jplctl/remote.h"
#include "tools/jplctl/scheduler.h"
#include "tools/jplctl/sharing.h"
#include "tools/jplctl/target.h"
#include "tools/jplctl/test_labels.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define USUAL_NAME "labels"

enum { USUAL_WAIT = 60, LONGEST_WAIT = 86400 };

/*
 * cupsd cancels a job after three hours, even one that waits for paper. A queue has no value for
 * "never": CUPS 2.4.2 takes 0 for "at once".
 */
enum { CUPS_CANCELS_AFTER = 3 * 3600, A_YEAR = 365 * 24 * 3600 };

typedef struct {
    const ctl_call *call;
    queue_list queues;
    queue_entry queue; /* its name and URI as they are to be */
    queue_ppd old;     /* the queue's, if it exists */
    queue_ppd fresh;   /* the model's, unless the old one serves */
    const jpl_model *model;
    label_size size;
    char page_size[PPD_MAX_NAME];
    const char *media;
    unsigned wait_seconds;
    bool asked;
} setup;

/* ---- The command line ---- */

static const char *media_named(const char *name)
{
    static const char *const types[] = {"Gap", "Mark", "Continuous"};
    for (size_t i = 0; i < JPL_COUNT(types); i++)
        if (strcasecmp(types[i], name) == 0)
            return types[i];
    cli_misuse("--media is gap, mark or continuous, not \"%s\"", name);
    return NULL;
}

/* lpadmin's rules. */
static bool take_name(queue_entry *queue, const char *name)
{
    bool fits = *name && strlen(name) < sizeof queue->name && !strpbrk(name, "/\\?'\"#\x7F");
    for (const char *at = name; *at; at++)
        fits &= (unsigned char)*at > ' ';
    if (!fits)
        return !cli_misuse("a queue's name has 1 to 127 bytes, and no space or any of /\\?'\"#");
    snprintf(queue->name, sizeof queue->name, "%s", name);
    return true;
}

static bool take_uri(setup *self, const char *uri)
{
    device_uri parsed = {0};
    if (strlen(uri) > URI_MAX_LENGTH)
        return !cli_fail("a URI has at most %d bytes", URI_MAX_LENGTH);
    if (uri_is_ours(uri) && !uri_parse(uri, &parsed))
        return !cli_fail("the URI \"%s\" is wrong: %s", uri, parsed.error);
    self->model = self->model ? self->model : parsed.model;
    memcpy(self->queue.uri, uri, strlen(uri) + 1);
    return true;
}

static bool take_printer(void *context, const char *typed)
{
    setup *self = context;
    target found;
    if (!target_find(typed, &found))
        return false;
    if (!*found.queue)
        return take_uri(self, found.uri);
    /* With --name, it is a second queue for that queue's printer. */
    if (!*self->queue.name)
        memcpy(self->queue.name, found.queue, sizeof found.queue);
    self->model = self->model ? self->model : found.model;
    return take_uri(self, found.uri);
}

static bool take_wait(setup *self, const char *text)
{
    uint64_t seconds = USUAL_WAIT;
    if (text && !cli_number(text, LONGEST_WAIT, &seconds))
        return !cli_misuse("--wait takes whole seconds up to %d, not \"%s\"", LONGEST_WAIT, text);
    self->wait_seconds = (unsigned)seconds;
    return true;
}

static bool read_flags(setup *self)
{
    const char *name = ctl_value(self->call, "name");
    const char *size = ctl_value(self->call, "size");
    const char *media = ctl_value(self->call, "media");
    const char *uri = self->call->operands[0];
    self->model = self->call->model;
    self->media = media ? media_named(media) : NULL;
    return (!media || self->media) && (!name || take_name(&self->queue, name)) &&
           (!size || label_size_parse(size, &self->size)) &&
           take_wait(self, ctl_value(self->call, "wait")) && (!uri || take_printer(self, uri));
}

/* ---- Which printer, and which queue ---- */

static bool settle_printer(setup *self)
{
    if (*self->queue.uri)
        return true;
    const queue_entry *named = queue_named(&self->queues, self->queue.name);
    if (named) {
        self->queue = *named;
        return true;
    }
    return find_printer((answer_taker){take_printer, self}, &self->asked);
}

/* As cupsd shows it, and as it may be shown: without a user name and password. */
static void strip_credentials(const char *uri, char stripped[URI_MAX_LENGTH + 1])
{
    const char *slashes = strstr(uri, "://");
    size_t kept = slashes ? (size_t)(slashes - uri) + strlen("://") : strlen(uri);
    const char *rest = uri + kept;
    size_t user_length = strcspn(rest, "@/");
    if (rest[user_length] == '@')
        rest += user_length + 1;
    snprintf(stripped, URI_MAX_LENGTH + 1, "%.*s%s", (int)kept, uri, rest);
}

/* Whatever their baud rates and other options. */
static bool same_printer(const char *one, const char *other)
{
    device_uri a;
    device_uri b;
    if (!uri_parse(one, &a) || !uri_parse(other, &b))
        return strcmp(one, other) == 0;
    return a.kind == b.kind && strcmp(a.address, b.address) == 0 && a.tcp_port == b.tcp_port &&
           a.vendor == b.vendor && a.product == b.product &&
           strcmp(a.usb_serial, b.usb_serial) == 0 && strcmp(a.usb_port, b.usb_port) == 0;
}

static bool open_old(setup *self, const queue_entry *queue)
{
    queue_ppd_close(&self->old);
    memcpy(self->queue.name, queue->name, sizeof queue->name);
    return queue_ppd_open(&self->old, scheduler_queue_ppd(queue->name));
}

/* The printer's own queue if it has one, so that a second run adds none. */
static bool choose_queue(setup *self)
{
    char uri[URI_MAX_LENGTH + 1];
    strip_credentials(self->queue.uri, uri);
    for (size_t i = 0; i < self->queues.count && !self->old.model; i++) {
        const queue_entry *queue = &self->queues.entries[i];
        if (same_printer(queue->uri, uri) && !open_old(self, queue))
            return false;
    }
    if (self->old.model)
        return true;
    snprintf(self->queue.name, sizeof self->queue.name, USUAL_NAME);
    for (int number = 2; queue_named(&self->queues, self->queue.name); number++)
        snprintf(self->queue.name, sizeof self->queue.name, USUAL_NAME "-%d", number);
    return true;
}

static bool settle_queue(setup *self)
{
    if (!*self->queue.name)
        return choose_queue(self);
    const queue_entry *named = queue_named(&self->queues, self->queue.name);
    if (!named)
        return true;
    return open_old(self, named) &&
           (self->old.model ||
            !cli_fail("the queue %s belongs to another driver; give another --name", named->name));
}

/* What the flags leave open stays as the queue has it, or else is asked for. */
static bool settle_model(setup *self)
{
    if (self->old.model) {
        self->model = self->model ? self->model : self->old.model;
        self->size = self->size.width > 0 ? self->size : queue_ppd_size(&self->old);
        self->media = self->media ? self->media : queue_ppd_default(&self->old, "MediaType");
    }
    self->asked |= !self->model || self->size.width == 0;
    self->model = self->model ? self->model : ask_for_model();
    return self->model;
}

/* ---- Saving ---- */

/* The old PPD holds the user's settings. They do not carry over to another model. */
static const queue_ppd *base_ppd(const setup *self)
{
    return self->model == self->old.model ? &self->old : &self->fresh;
}

static bool fetch_driver(setup *self)
{
    if (base_ppd(self) == &self->old)
        return true;
    return queue_ppd_open(&self->fresh, scheduler_model_ppd(self->model)) &&
           (self->fresh.model || !cli_fail("the PPD of %s is damaged", self->model->name));
}

static bool take_size(void *context, const char *typed)
{
    setup *self = context;
    return label_size_parse(typed, &self->size) &&
           queue_ppd_name_size(base_ppd(self), self->size, self->page_size);
}

static bool settle_size(setup *self)
{
    self->media = self->media ? self->media : queue_ppd_default(base_ppd(self), "MediaType");
    return self->size.width > 0 ? queue_ppd_name_size(base_ppd(self), self->size, self->page_size)
                                : ask_for_size((answer_taker){take_size, self});
}

static queue_change change_to_make(const setup *self)
{
    const queue_entry *before = queue_named(&self->queues, self->queue.name);
    /* The URI that cupsd shows lacks the credentials, so saving it again would drop them. */
    bool same_uri = before && strcmp(before->uri, self->queue.uri) == 0;
    bool own_limit = before && before->cancel_after != CUPS_CANCELS_AFTER;
    queue_change change = {.name = self->queue.name,
                           .uri = same_uri ? NULL : self->queue.uri,
                           .cancel_after = own_limit ? 0 : A_YEAR,
                           .sharing = before ? SHARING_AS_IT_IS : SHARING_OFF};
    if (base_ppd(self) != &self->old)
        change.description = self->model->description;
    if (ctl_value(self->call, "share"))
        change.sharing = SHARING_ON;
    return change;
}

static bool save_queue(const setup *self)
{
    queue_change change = change_to_make(self);
    idle_request patience = {
        .queue = change.name, .new_address = change.uri, .seconds = self->wait_seconds};
    change.ppd = queue_ppd_with(base_ppd(self), self->page_size, self->media);
    if (!change.ppd)
        return false;
    bool saved = (change.sharing != SHARING_ON || sharing_prepare(self->page_size, patience)) &&
                 await_idle(&patience) && scheduler_save(&change);
    fclose(change.ppd);
    return saved && (!ctl_value(self->call, "default") || scheduler_make_default(change.name));
}

/* ---- Afterwards ---- */

static void tell_of_queue(const setup *self)
{
    char uri[URI_MAX_LENGTH + 1];
    strip_credentials(self->queue.uri, uri);
    printf("%s the %squeue %s: %s, %.5gx%.5g mm, at %s\n", self->old.model ? "Updated" : "Added",
           ctl_value(self->call, "share") ? "shared " : "", self->queue.name,
           self->model->description, self->size.width, self->size.height, uri);

    /* Less than a margin's worth is not missed: 4x6in is 2.4 mm too long for every model. */
    enum { MARGIN_MM = 3 };
    unsigned longest = self->model->max_height / self->model->dots_per_mm;
    if (self->size.height > longest + MARGIN_MM && strcmp(self->media, "Continuous") != 0)
        printf("Warning: the %s prints only the first %u mm of these %.5g mm labels.\n"
               "For a plain roll, which has no such limit, give --media continuous.\n",
               self->model->description, longest, self->size.height);
}

static void tell_status(const printer_status *status, const jpl_model *model)
{
    if (!status->answers)
        puts(
            "The printer is connected but does not answer. Many never do, and print all the same.");
    else if (!(status->conditions & JPL_NOT_READY))
        puts("The printer is ready.");
    for (const jpl_condition_name *name = jpl_condition_names; name->keyword; name++)
        if (status->conditions & name->condition)
            puts(name->message);
    if (status->answers && status->family != model->dialect->family)
        printf("It answers as a %s printer, which the %s is not. Is the model right?\n",
               jpl_family_name(status->family), model->description);
}

static void check_printer(const setup *self)
{
    remote printer;
    /* Without our options: that --wait is for jobs. */
    const ctl_call plain = {.command = self->call->command};
    if (!uri_is_ours(self->queue.uri) || !remote_parse(&plain, self->queue.uri, &printer))
        return;
    printer.model = self->model;
    printer_status status = remote_ask(&printer);
    if (status.busy)
        puts("The printer seems busy with another job.");
    else if (status.reached)
        tell_status(&status, self->model);
    else
        printf("The printer does not answer (%s). Jobs will wait for it.\n",
               printer.transport.error);
    /* No printer is known to tell which mode it is in. */
    if (jpl_model_has(self->model, JPL_LABEL_MODE) ||
        jpl_model_has(self->model, JPL_DAPU_LABEL_MODE))
        printf("If it prints nothing or stray characters, it may be in receipt mode:\n"
               "  jplctl mode %s label\n",
               self->queue.name);
}

static bool offer_test_labels(const setup *self)
{
    printf("Print with: lp -d %s FILE\n", self->queue.name);
    if (!ctl_value(self->call, "testpage") && !(self->asked && ask_whether("Print test labels?")))
        return true;
    return test_labels_print_on_queue(self->queue.name, (test_order){.parts = TEST_ALL});
}

static int run(const ctl_call *call)
{
    setup self = {.call = call};
    signal(SIGPIPE, SIG_IGN);
    if (!read_flags(&self))
        return CLI_USAGE;
    bool saved = scheduler_list(&self.queues) && settle_printer(&self) && settle_queue(&self) &&
                 settle_model(&self) && fetch_driver(&self) && settle_size(&self) &&
                 save_queue(&self);
    if (saved) {
        tell_of_queue(&self);
        check_printer(&self);
    }
    bool done = saved && offer_test_labels(&self);
    queue_ppd_close(&self.old);
    queue_ppd_close(&self.fresh);
    free(self.queues.entries);
    return done ? CLI_OK : CLI_FAILED;
}

const ctl_command ctl_setup = {
    .name = "setup",
    .operands = "[URI]",
    .max_operands = 1,
    .summary = "add a CUPS queue for a printer, or change it",
    .details =
        "Without a URI it looks for the printer. It asks only for what is missing, and a\n"
        "second run changes the same queue and keeps its other settings. It waits for any job\n"
        "that the change would make CUPS start again.\n",
    .options = {{"size", "WxH", "the loaded labels, as in 40x30 (mm) or 4x6in"},
                {"name", "QUEUE", "the queue's name (default: " USUAL_NAME ")"},
                {"media", "TYPE", "gap (the default), mark or continuous"},
                {"default", NULL, "make it the default queue"},
                {"share", NULL, "share it with other computers and phones"},
                {"testpage", NULL, "print the test labels"},
                {"wait", "SECONDS", "how long to wait for such a job (default: 60)"}},
    .run = run,
};
