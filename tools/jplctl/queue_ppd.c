#include "tools/jplctl/queue_ppd.h"

#include "imaging/page.h"
#include "jpl/table.h"
#include "spooler/ppd.h"
#include "tools/cli.h"
#include "tools/jplctl/scheduler.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CUSTOM "Custom."
#define SAME_MM 0.1

bool queue_ppd_open(queue_ppd *ppd, FILE *text)
{
    /* libcups closes what it is given. */
    *ppd = (queue_ppd){.text = text, .parsed = text ? ppdOpenFd(dup(fileno(text))) : NULL};
    ppd->model = ppd_model(ppd->parsed, &(host){0});
    return text;
}

void queue_ppd_close(queue_ppd *ppd)
{
    ppdClose(ppd->parsed);
    if (ppd->text)
        fclose(ppd->text);
    *ppd = (queue_ppd){0};
}

const char *queue_ppd_default(const queue_ppd *ppd, const char *option)
{
    ppd_option_t *found = ppdFindOption(ppd->parsed, option);
    return found ? found->defchoice : "";
}

label_size queue_ppd_size(const queue_ppd *ppd)
{
    ppd_size_t *size = ppdPageSize(ppd->parsed, queue_ppd_default(ppd, "PageSize"));
    return size ? (label_size){size->width * MM_PER_POINT, size->length * MM_PER_POINT}
                : (label_size){0};
}

static bool is_between(double mm, float least_points, float most_points)
{
    return mm > least_points * MM_PER_POINT - SAME_MM && mm < most_points * MM_PER_POINT + SAME_MM;
}

bool queue_ppd_name_size(const queue_ppd *ppd, label_size size, char name[PPD_MAX_NAME])
{
    const float *least = ppd->parsed->custom_min;
    const float *most = ppd->parsed->custom_max;
    if (!is_between(size.width, least[0], most[0]) || !is_between(size.height, least[1], most[1]))
        return !cli_fail("the %s takes labels from %.0fx%.0f to %.0fx%.0f mm, not %gx%g",
                         ppd->model->description, least[0] * MM_PER_POINT, least[1] * MM_PER_POINT,
                         most[0] * MM_PER_POINT, most[1] * MM_PER_POINT, size.width, size.height);
    snprintf(name, PPD_MAX_NAME, CUSTOM "%.5gx%.5gmm", size.width, size.height);
    for (int i = 0; i < ppd->parsed->num_sizes; i++) {
        const ppd_size_t *stock = &ppd->parsed->sizes[i];
        if (strcmp(stock->name, "Custom") != 0 &&
            is_between(size.width, stock->width, stock->width) &&
            is_between(size.height, stock->length, stock->length))
            memcpy(name, stock->name, PPD_MAX_NAME);
    }
    return true;
}

bool size_is_custom(const char *name)
{
    return strncmp(name, CUSTOM, strlen(CUSTOM)) == 0;
}

static void copy_line(FILE *copy, const char *line, const char *page_size, const char *media_type)
{
    const char *const defaults[][2] = {{"*DefaultPageSize:", page_size},
                                       {"*DefaultPageRegion:", page_size},
                                       {"*DefaultImageableArea:", page_size},
                                       {"*DefaultPaperDimension:", page_size},
                                       {"*DefaultMediaType:", media_type}};
    for (size_t i = 0; i < JPL_COUNT(defaults); i++) {
        if (strncmp(line, defaults[i][0], strlen(defaults[i][0])) == 0) {
            fprintf(copy, "%s %s\n", defaults[i][0], defaults[i][1]);
            return;
        }
    }
    fputs(line, copy);
}

FILE *queue_ppd_with(const queue_ppd *ppd, const char *page_size, const char *media_type)
{
    FILE *copy = scratch_file();
    char *line = NULL;
    rewind(ppd->text);
    for (size_t size = 0; copy && getline(&line, &size, ppd->text) > 0;)
        copy_line(copy, line, page_size, media_type);
    free(line);
    return scratch_finish(copy);
}
