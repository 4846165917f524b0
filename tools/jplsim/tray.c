#include "tools/jplsim/tray.h"

#include "tools/cli.h"
#include "tools/jplsim/report.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PATH_SIZE 4096
#define PREFIX "label-"
#define DIGITS 8

static bool complain(const char *action, const char *path)
{
    cli_say("cannot %s %s: %s", action, path, strerror(errno));
    return false;
}

static uint64_t number_in(const char *name)
{
    if (strncmp(name, PREFIX, strlen(PREFIX)) != 0)
        return 0;
    const char *digits = name + strlen(PREFIX);
    return strspn(digits, "0123456789") == DIGITS ? strtoull(digits, NULL, 10) : 0;
}

bool tray_open(label_tray *tray, const char *folder)
{
    *tray = (label_tray){.folder = folder};
    if (!cli_make_folder(folder))
        return complain("make the folder", folder);
    DIR *listing = access(folder, W_OK) == 0 ? opendir(folder) : NULL;
    if (!listing)
        return complain("write in the folder", folder);
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (number_in(entry->d_name) > tray->last_number)
            tray->last_number = number_in(entry->d_name);
    closedir(listing);
    return true;
}

static void collect(png_structp png, png_bytep bytes, size_t length)
{
    if (!jpl_buffer_append(png_get_io_ptr(png), bytes, length))
        png_error(png, "out of memory");
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

static bool encode(png_structp png, png_infop info, const canvas *picture, unsigned dots_per_mm)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_IHDR(png, info, (png_uint_32)picture->width, (png_uint_32)picture->height, 1,
                 PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    png_set_pHYs(png, info, dots_per_mm * 1000, dots_per_mm * 1000, PNG_RESOLUTION_METER);
    png_write_info(png, info);
    png_set_packing(png);
    png_set_invert_mono(png);
    for (int y = 0; y < picture->height; y++)
        png_write_row(png, picture->dots + y * picture->width);
    png_write_end(png, NULL);
    return true;
}

bool tray_prepare(label_tray *tray, const canvas *picture, unsigned dots_per_mm)
{
    tray->png.length = 0;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, &tray->png, collect, flush_nothing);
    bool encoded = info && encode(png, info, picture, dots_per_mm);
    png_destroy_write_struct(&png, &info);
    if (!encoded)
        cli_say("cannot compress the picture");
    return encoded;
}

static bool write_new_file(const char *path, const jpl_buffer *contents)
{
    unlink(path);
    FILE *file = fopen(path, "wbx");
    if (!file)
        return false;
    bool written = fwrite(contents->bytes, 1, contents->length, file) == contents->length;
    return fclose(file) == 0 && written;
}

/* link() never replaces a file, even if another jplsim shares the folder; FAT has only rename(). */
static bool publish(label_tray *tray, const char *draft, char path[PATH_SIZE])
{
    for (;;) {
        snprintf(path, PATH_SIZE, "%s/" PREFIX "%0*" PRIu64 ".png", tray->folder, DIGITS,
                 ++tray->last_number);
        if (link(draft, path) == 0)
            return true;
        if (errno != EEXIST && access(path, F_OK) != 0)
            return rename(draft, path) == 0;
    }
}

bool tray_add(label_tray *tray)
{
    char draft[PATH_SIZE];
    char path[PATH_SIZE];
    snprintf(draft, sizeof draft, "%s/.draft-%ld", tray->folder, (long)getpid());
    bool added = (write_new_file(draft, &tray->png) && publish(tray, draft, path)) ||
                 complain("write a label in", tray->folder);
    unlink(draft);
    if (added)
        report_event("label %s", path);
    return added;
}

void tray_close(label_tray *tray)
{
    jpl_buffer_free(&tray->png);
}
