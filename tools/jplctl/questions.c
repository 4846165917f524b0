#include "tools/jplctl/questions.h"

#include "delivery/transport/discover.h"
#include "tools/cli.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    char text[URI_MAX_LENGTH + 2];
} answer;

/* Without the spaces around it. False at the end of the input. */
static bool ask(const char *question, answer *reply)
{
    printf("%s ", question);
    fflush(stdout);
    if (!fgets(reply->text, sizeof reply->text, stdin)) {
        putchar('\n');
        return false;
    }
    const char *start = reply->text + strspn(reply->text, " \t");
    size_t length = strlen(start);
    while (length && isspace((unsigned char)start[length - 1]))
        length--;
    memmove(reply->text, start, length);
    reply->text[length] = '\0';
    return true;
}

const jpl_model *ask_for_model(void)
{
    size_t count = 0;
    for (const jpl_model *model; (model = jpl_model_at(count));)
        printf("%3zu  %-18s %s\n", ++count, model->name, model->description);
    puts("For a printer that is not listed, take the generic one of its paper's width.");
    for (answer reply; ask("Which model (number or name)?", &reply);) {
        uint64_t number;
        if (cli_number(reply.text, count, &number) && number)
            return jpl_model_at((size_t)number - 1);
        if (jpl_model_find(reply.text))
            return jpl_model_find(reply.text);
    }
    cli_say("the model is needed: give --model");
    return NULL;
}

bool ask_for_size(label_size *size)
{
    for (answer reply; ask("Which labels are loaded (width x height in mm, as in 40x30)?", &reply);)
        if (label_size_parse(reply.text, size))
            return true;
    return !cli_fail("the label size is needed: give --size");
}

bool ask_whether(const char *question)
{
    answer reply;
    printf("%s ", question);
    return ask("[Y/n]", &reply) && (!*reply.text || tolower((unsigned char)*reply.text) == 'y');
}

/* ---- The printer ---- */

static void note_printer(void *found, const found_printer *printer)
{
    jpl_buffer *list = found;
    if (jpl_buffer_append(list, printer, sizeof *printer))
        printf("%3zu  %s (%s)\n", list->length / sizeof *printer, printer->name, printer->place);
}

/* NULL at the end of the input. */
static const char *choose_uri(const found_printer *printers, size_t count, answer *reply)
{
    while (ask("Which printer (number or URI)?", reply)) {
        uint64_t number;
        if (cli_number(reply->text, count, &number) && number)
            return printers[number - 1].uri;
        if (strchr(reply->text, ':'))
            return reply->text;
    }
    return NULL;
}

bool find_printer(char uri[URI_MAX_LENGTH + 1], bool *asked)
{
    jpl_buffer found = {0};
    puts("Looking for printers on USB and the network...");
    discover_usb(note_printer, &found);
    discover_network(note_printer, &found);
    const found_printer *printers = (const void *)found.bytes;
    size_t count = found.length / sizeof *printers;
    if (!count)
        puts("None found. A URI is like jpl://192.168.1.87 or jpl:/dev/ttyUSB0?baud=115200.");

    answer reply;
    *asked |= count != 1;
    const char *chosen = count == 1 ? printers->uri : choose_uri(printers, count, &reply);
    if (chosen)
        snprintf(uri, URI_MAX_LENGTH + 1, "%.*s", URI_MAX_LENGTH, chosen);
    jpl_buffer_free(&found);
    return chosen || !cli_fail("the printer is needed: give its URI");
}
