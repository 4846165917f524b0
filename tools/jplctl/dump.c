/* jplctl dump */
#include "tools/jplctl/jplctl.h"
#include "tools/jplctl/text/compile.h"
#include "tools/jplctl/text/guess.h"
#include "tools/jplctl/text/listing.h"

/* Also how much of the stream the model is guessed from. */
static uint8_t piece[1U << 18U];

static void list_items(listing *list, jpl_reader *reader)
{
    for (jpl_item item; jpl_reader_next(reader, &item);)
        listing_add(list, &item);
}

/* `got` bytes are in `piece` already. False without memory. */
static bool list_stream(const jpl_model *model, FILE *input, size_t got)
{
    listing list = {.to = stdout, .checker.model = model};
    jpl_reader *reader = jpl_reader_new_mixed(model);
    if (!reader)
        return false;
    while (got && !ferror(stdout) && jpl_reader_push(reader, piece, got) == JPL_OK) {
        list_items(&list, reader);
        got = fread(piece, 1, sizeof piece, input);
    }
    jpl_reader_end(reader);
    list_items(&list, reader);
    listing_end(&list);
    jpl_reader_free(reader);
    return !got || ferror(stdout);
}

static int run(const ctl_call *call)
{
    const char *path = ctl_file(call, 0);
    FILE *input = cli_open(path);
    if (!input)
        return CLI_FAILED;
    size_t got = fread(piece, 1, sizeof piece, input);
    const jpl_model *model = call->model ? call->model : guess_model(piece, got);
    if (got && !call->model)
        printf(READ_AS "%s; --model chooses another.\n", model->name);
    bool listed = list_stream(model, input, got);
    if (!cli_close(input, path))
        return CLI_FAILED;
    return listed ? CLI_OK : cli_fail("out of memory");
}

const ctl_command ctl_dump = {
    .name = "dump",
    .operands = "[FILE]",
    .max_operands = 1,
    .summary = "print a stream as label text",
    .details =
        "Without --model, the stream is read as the model that it suits best. Unknown bytes\n"
        "are shown with their offset. \"jplctl build\" gives the same bytes back: give\n"
        "--model to both commands, or to neither.\n",
    .run = run,
};
