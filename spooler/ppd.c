#include "spooler/ppd.h"

ppd_file_t *ppd_open(const char *path, const host *listener)
{
    ppd_file_t *ppd = path ? ppdOpenFile(path) : NULL;
    if (path && !ppd)
        host_say(listener, HOST_WARNING, "The PPD %s cannot be read, so the defaults apply", path);
    return ppd;
}

const char *ppd_text(ppd_file_t *ppd, const char *keyword)
{
    ppd_attr_t *attribute = ppdFindAttr(ppd, keyword, NULL);
    return attribute ? attribute->value : NULL;
}

const jpl_model *ppd_model(ppd_file_t *ppd, const host *listener)
{
    const char *name = ppd_text(ppd, "jplModel");
    const jpl_model *model = jpl_model_find(name);
    if (name && !model)
        host_say(listener, HOST_WARNING,
                 "The PPD names the model \"%.100s\", which this driver does not know.", name);
    return model;
}
