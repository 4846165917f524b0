/* jplctl models */
#include "tools/jplctl/jplctl.h"

static void print_row(const jpl_model *model)
{
    printf("%-17s %-11s %7u %5u %7u  %s\n", model->name, model->dialect->name, model->dots_per_mm,
           model->head_width, model->max_height, model->description);
}

static int run(const ctl_call *call)
{
    puts("MODEL             DIALECT     DOTS/MM  HEAD LONGEST  DESCRIPTION");
    for (size_t i = 0; jpl_model_at(i); i++)
        if (!call->model || call->model == jpl_model_at(i))
            print_row(jpl_model_at(i));
    return CLI_OK;
}

const ctl_command ctl_models = {
    .name = "models",
    .operands = "",
    .summary = "list the models, with the head's width and the longest page in dots",
    .run = run,
};
