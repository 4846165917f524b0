#include "tools/jplsim/controls.h"

#include "jpl/table.h"
#include "tools/cli.h"

#include <string.h>

#define DEFAULT_BUFFER 262144
#define BLANKS " \t\r"

typedef enum { SWITCH, NUMBER, NTH, DISTANCE, REFILL, TAKE, RECOVER, AFTER } control_kind;

typedef struct {
    const char *name, *value;
    control_kind kind;
    size_t member;
    const char *help;
} control;

/* clang-format off */
#define AT(member) offsetof(conditions, member)
static const control controls[] = {
    {"real-speed",     NULL, SWITCH, AT(real_speed),     "take as long over a label as the model does"},
    {"speed",        "MM/S", NUMBER, AT(speed),          "the same, at this speed"},
    {"report-idle",    NULL, SWITCH, AT(report_idle),    "say how long the head stood before each label"},
    {"buffer",    "BYTES",   NUMBER, AT(buffer),         "stop reading when this much waits (256 KiB)"},
    {"overflow",       NULL, SWITCH, AT(overflow),       "read on instead, and lose what finds no room"},
    {"xon-xoff",       NULL, SWITCH, AT(xon_xoff),       "send XOFF when the buffer is 3/4 full, then XON"},
    {"baud",        "RATE",  NUMBER, AT(baud),           "read no faster than a serial line would"},
    {"paper",          "N",  NUMBER, AT(paper),          "run out of paper after N more labels"},
    {"late-sensor",    NULL, SWITCH, AT(late_sensor),    "notice the paper's end only when a label fails"},
    {"wait-for-paper", NULL, SWITCH, AT(wait_for_paper), "keep a page until the refill; do not discard it"},
    {"paper-low",      NULL, SWITCH, AT(paper_low),      "report that the paper is near its end"},
    {"cover-open",     NULL, SWITCH, AT(cover_open),     "stop printing, with the cover open"},
    {"overheated",     NULL, SWITCH, AT(overheated),     "stop printing, with the head too hot"},
    {"cutter-jammed",  NULL, SWITCH, AT(cutter_jammed),  "stop printing, with a cutter fault"},
    {"battery-low",    NULL, SWITCH, AT(battery_low),    "report a low battery"},
    {"peeler",         NULL, SWITCH, AT(peeler),         "have a peeler's sensor, whatever the model"},
    {"hold",           NULL, SWITCH, AT(hold),           "print no label until the last one is taken"},
    {"refill",         NULL, REFILL, 0,                  "put in an endless roll"},
    {"take",           NULL, TAKE,   0,                  "take the label that waits"},
    {"recover",        NULL, RECOVER, 0,                 "refill, take, close, cool down and unjam"},
    {"recover-after",  "MS", NUMBER, AT(recover_ms),     "recover MS milliseconds after each stop"},
    {"silent",         NULL, SWITCH, AT(silent),         "never answer"},
    {"no-results",     NULL, SWITCH, AT(no_results),     "answer status queries, but give no print results"},
    {"status-only",    NULL, SWITCH, AT(status_only),    "the same, and no answer to the drain query"},
    {"in-turn",        NULL, SWITCH, AT(in_turn),        "answer a status query only when its turn comes"},
    {"mute-in-page",   NULL, SWITCH, AT(mute_in_page),   "ignore one between a page's start and its print"},
    {"latency",        "MS", NUMBER, AT(latency_ms),     "send every answer this much later"},
    {"quiet",          "MS", NUMBER, AT(quiet_ms),       "as a Dapu, push a result only after such a silence"},
    {"stray-answers",  NULL, SWITCH, AT(stray_answers),  "answer 10 04 even inside another command"},
    {"lose-answer",    "N",  NTH,    AT(lost_answers),   "lose the Nth status answer from now"},
    {"lose-result",    "N",  NTH,    AT(lost_results),   "lose the Nth print result from now"},
    {"drop-at",   "BYTES", DISTANCE, AT(drops),          "reset the connection after BYTES more bytes"},
    {"after", "'N COMMAND'", AFTER,  0,                  "run a command after N more labels"},
};
/* clang-format on */
_Static_assert(JPL_COUNT(controls) <= MAX_CONTROLS, "main() has no room for the options");

void conditions_init(conditions *state)
{
    *state = (conditions){.paper = ENDLESS, .buffer = DEFAULT_BUFFER};
}

void conditions_recover(conditions *state)
{
    if (!state->paper)
        state->paper = ENDLESS;
    state->cover_open = state->overheated = state->cutter_jammed = state->label_waits = false;
}

bool countdowns_pass(countdowns *list, uint64_t amount)
{
    size_t before = list->count;
    list->count = 0;
    for (size_t i = 0; i < before; i++)
        if (list->left[i] > amount)
            list->left[list->count++] = list->left[i] - amount;
    return list->count < before;
}

uint64_t countdowns_nearest(const countdowns *list)
{
    uint64_t nearest = ENDLESS;
    for (size_t i = 0; i < list->count; i++)
        if (list->left[i] < nearest)
            nearest = list->left[i];
    return nearest;
}

static const char *set_switch(bool *on, const char *value)
{
    if (value && strcmp(value, "on") != 0 && strcmp(value, "off") != 0)
        return "its value is on or off";
    *on = !value || strcmp(value, "on") == 0;
    return NULL;
}

static const char *set_number(const control *row, void *member, const char *value)
{
    uint64_t number;
    if (!cli_number(value, UINT32_MAX, &number))
        return "its value is a whole number, up to 4294967295";
    if (row->kind == NUMBER) {
        *(uint64_t *)member = number;
        return NULL;
    }
    countdowns *list = member;
    if (row->kind == NTH && !number)
        return "the first is number 1";
    if (list->count == MAX_PLANNED)
        return "too many are planned already";
    list->left[list->count++] = number;
    return NULL;
}

/* Copies the first word, and returns the rest, or NULL if there is none. */
static const char *split(const char *line, char word[MAX_CONTROL_LINE])
{
    line += strspn(line, BLANKS);
    size_t length = strcspn(line, BLANKS);
    snprintf(word, MAX_CONTROL_LINE, "%.*s", (int)length, line);
    line += length + strspn(line + length, BLANKS);
    return *line ? line : NULL;
}

static const control *find(const char *name)
{
    for (size_t i = 0; i < JPL_COUNT(controls); i++)
        if (strcmp(controls[i].name, name) == 0)
            return &controls[i];
    return NULL;
}

static const char *set_now(conditions *state, const char *name, const char *value)
{
    const control *row = find(name);
    if (!row)
        return "there is no such command";
    if (row->kind != SWITCH && !row->value != !value)
        return value ? "it takes no value" : "it needs a value";
    void *member = (char *)state + row->member;
    switch (row->kind) {
    case SWITCH: return set_switch(member, value);
    case REFILL: state->paper = ENDLESS; return NULL;
    case TAKE: state->label_waits = false; return NULL;
    case RECOVER: conditions_recover(state); return NULL;
    case AFTER: return "one \"after\" cannot hold another";
    default: return set_number(row, member, value);
    }
}

static const char *run_now(conditions *state, const char *line)
{
    char name[MAX_CONTROL_LINE];
    const char *value = split(line, name);
    return set_now(state, name, value);
}

static const char *plan(conditions *state, const char *value)
{
    char count[MAX_CONTROL_LINE];
    uint64_t labels;
    const char *command = split(value, count);
    if (!command || !cli_number(count, UINT32_MAX, &labels) || strlen(command) >= MAX_CONTROL_LINE)
        return "its value is a number of labels, then a command";
    conditions trial = *state;
    const char *problem = run_now(labels ? &trial : state, command);
    if (problem || !labels)
        return problem;
    for (size_t i = 0; i < MAX_PLANNED; i++) {
        if (!state->later[i].labels_left) {
            state->later[i].labels_left = labels;
            snprintf(state->later[i].command, MAX_CONTROL_LINE, "%s", command);
            return NULL;
        }
    }
    return "too many are planned already";
}

void conditions_count_label(conditions *state)
{
    for (size_t i = 0; i < MAX_PLANNED; i++)
        if (state->later[i].labels_left && !--state->later[i].labels_left)
            run_now(state, state->later[i].command);
}

const char *control_set(conditions *state, const char *name, const char *value)
{
    const control *row = find(name);
    return row && row->kind == AFTER && value ? plan(state, value) : set_now(state, name, value);
}

const char *control_run(conditions *state, const char *line)
{
    char name[MAX_CONTROL_LINE];
    const char *value = split(line, name);
    return control_set(state, name, value);
}

const char *control_name(size_t index)
{
    return index < JPL_COUNT(controls) ? controls[index].name : NULL;
}

bool control_needs_value(size_t index)
{
    return controls[index].value;
}

void controls_print_help(void)
{
    for (const control *row = controls; row < controls + JPL_COUNT(controls); row++)
        printf("  --%s %-*s %s\n", row->name, 19 - (int)strlen(row->name),
               row->value ? row->value : "", row->help);
}
