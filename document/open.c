#include "document/open.h"

#include "document/format.h"
#include "document/pdf/pdf.h"
#include "document/picture/picture.h"
#include "document/scratch.h"
#include "document/text.h"

#include <fcntl.h>
#include <unistd.h>

/* These give a file of our own, or -1 with a message. */

static int own_file(input *in, const conversion *asked, failure *why)
{
    int file = in->is_file ? fcntl(in->descriptor, F_DUPFD_CLOEXEC, 0) : -1;
    return file >= 0 ? file : scratch_copy(in, asked->scratch_folder, why);
}

static int kept_if(bool is_good, int file)
{
    if (!is_good && file >= 0)
        close(file);
    return is_good ? file : -1;
}

static int after_detour(int file, detour way, const conversion *asked, failure *why)
{
    if (file < 0 || !way.run)
        return file;
    int result = scratch_open(asked->scratch_folder, why);
    bool ran =
        result >= 0 && lseek(file, 0, SEEK_SET) == 0 && way.run(way.context, file, result, why);
    close(file);
    return kept_if(ran, result);
}

static int as_pdf(input *in, format_id format, const conversion *asked, const reading *with)
{
    if (format == FORMAT_PDF)
        return own_file(in, asked, with->why);
    if (asked->text_to_pdf.run)
        return after_detour(own_file(in, asked, with->why), asked->text_to_pdf, asked, with->why);
    int file = scratch_open(asked->scratch_folder, with->why);
    return kept_if(file >= 0 && text_to_pdf(in, with, file), file);
}

static bool open_as_pdf(input *in, format_id format, const conversion *asked, const reading *with,
                        book *opened)
{
    int file = after_detour(as_pdf(in, format, asked, with), asked->pdf_to_pdf, asked, with->why);
    if (file < 0)
        return false;
    bool is_open = pdf_open(file, with, opened);
    close(file);
    return is_open;
}

bool open_document(input *in, const conversion *asked, const reading *with, book *opened)
{
    size_t length;
    const uint8_t *head = input_peek(in, FORMAT_HEAD_SIZE, &length);
    file_format format = format_of(head, length);
    switch (format.id) {
    case FORMAT_PDF:
    case FORMAT_TEXT: return open_as_pdf(in, format.id, asked, with, opened);
    case FORMAT_PNG:
    case FORMAT_JPEG:
    case FORMAT_GIF: return picture_open(in, format.id, with, opened);
    default:
        return fail_with(with->why, "The file is %s. Save it as PDF, PNG, JPEG, GIF or plain text",
                         format.name);
    }
}
