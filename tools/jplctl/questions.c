#include "tools/jplctl/questions.h"

#include "delivery/transport/discover.h"
#include "delivery/transport/uri.h"
#include "tools/charset.h"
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
    if (!strchr(reply->text, '\n'))
        for (int rest = 0; rest != '\n' && rest != EOF;)
            rest = getchar();
    reply->text[charset_narrow(reply->text, strlen(reply->text))] = '\0';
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
        cli_say("\"%.80s\" is not in the list: give a number from 1 to %zu, or the name after it",
                reply.text, count);
    }
    cli_say("the model is needed: give --model");
    return NULL;
}

bool ask_for_size(answer_taker taker)
{
    for (answer reply; ask("Which labels are loaded (width x height in mm, as in 40x30)?", &reply);)
        if (taker.take(taker.context, reply.text))
            return true;
    return !cli_fail("the label size is needed: give --size");
}

bool ask_whether(const char *question)
{
    char whole[100];
    snprintf(whole, sizeof whole, "%s [Y/n]", question);
    for (answer reply; ask(whole, &reply);) {
        int first = tolower((unsigned char)*reply.text);
        if (!first || first == 'y' || first == 'n')
            return first != 'n';
        cli_say("the answer is y or n, not \"%.80s\"", reply.text);
    }
    return false;
}

/* ---- The printer ---- */

static void note_printer(void *found, const found_printer *printer)
{
    jpl_buffer *list = found;
    if (jpl_buffer_append(list, printer, sizeof *printer))
        printf("%3zu  %s (%s)\n", list->length / sizeof *printer, printer->name, printer->place);
}

static bool take_choice(const found_printer *printers, size_t count, const char *choice,
                        answer_taker taker)
{
    uint64_t number;
    if (!*choice)
        return !cli_fail("the printer is needed; Ctrl-C gives up");
    if (!cli_number(choice, UINT64_MAX, &number))
        return taker.take(taker.context, choice);
    if (!number || number > count)
        return !cli_fail("there is no printer number %s; the list has %zu", choice, count);
    return taker.take(taker.context, printers[number - 1].uri);
}

static bool choose_printer(const found_printer *printers, size_t count, answer_taker taker)
{
    const char *question = count ? "Which printer (number or address)?" : "What is its address?";
    for (answer reply; ask(question, &reply);)
        if (take_choice(printers, count, reply.text, taker))
            return true;
    return !cli_fail("the printer is needed: give its URI");
}

bool find_printer(answer_taker taker, bool *asked)
{
    jpl_buffer found = {0};
    puts("Looking for printers on USB and the network...");
    discover_usb(note_printer, &found);
    discover_network(note_printer, &found);
    const found_printer *printers = (const void *)found.bytes;
    size_t count = found.length / sizeof *printers;
    if (!count)
        puts("None found. An address is like 192.168.1.87 or /dev/ttyUSB0?baud=115200.");

    *asked |= count != 1;
    bool chosen = count == 1 ? taker.take(taker.context, printers->uri)
                             : choose_printer(printers, count, taker);
    jpl_buffer_free(&found);
    return chosen;
}
