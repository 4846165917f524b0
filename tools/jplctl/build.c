/* jplctl build */
#include "tools/jplctl/jplctl.h"
#include "tools/jplctl/text/compile.h"
#include "tools/jplctl/text/source.h"

#include <unistd.h>

static int write_stream(const compile_request *request, const jpl_buffer *stream)
{
    if (!stream->length)
        return cli_fail("%s is empty: it has no command", request->file);
    if (isatty(STDOUT_FILENO))
        return cli_fail("%s is sound, but a stream is binary: send it to a file or a pipe",
                        request->file);
    fwrite(stream->bytes, 1, stream->length, stdout);
    return CLI_OK;
}

static int run(const ctl_call *call)
{
    const char *path = ctl_file(call, 0);
    compile_request request = {.model = call->model,
                               .file = cli_input_name(path),
                               .encoding = ctl_value(call, "input-encoding"),
                               .open_picture = fopen};
    jpl_buffer saved = {0};
    jpl_buffer stream = {0};
    /* Nothing goes out until all is known to be right: half a stream would print half a job. */
    bool built = cli_read(path, MAX_TEXT_BYTES, &saved) && compile(&request, &saved, &stream);
    int status = built ? write_stream(&request, &stream) : CLI_FAILED;
    jpl_buffer_free(&saved);
    jpl_buffer_free(&stream);
    return status;
}

const ctl_command ctl_build = {
    .name = "build",
    .operands = "[FILE]",
    .max_operands = 1,
    .summary = "turn label text, or hex, into a stream on standard output",
    .details = "Label text has one command a line; lengths are dots, or end in mm:\n\n"
               "  init\n"
               "  page width=40mm height=30mm\n"
               "  text x=16 y=8 size=24 bold \"Green tea\"\n"
               "  barcode x=32 y=48 type=ean13 height=64 \"690123456789\"\n"
               "  finish copies=2\n\n"
               "On a page:  text barcode qr pdf417 line box block bitmap finish end print\n"
               "Anywhere:   init page feed feed-label cut partial-cut density speed digits\n"
               "            chinese encoding selftest\n"
               "finish is print, with whatever the model needs before and after it.\n"
               "The manual page jplctl(1) has their fields.\n",
    .options = {{"input-encoding", "NAME", "the file's encoding, if not UTF-8, UTF-16 or GBK"}},
    .run = run,
};
