/* Holds each model's PPD to the one table of options. */
#include "tests/unit/unit.h"

#include "spooler/option_table.h"
#include "spooler/ppd.h"

#include <stdio.h>
#include <string.h>

static ppd_file_t *ppd_of(const jpl_model *model)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s.ppd", PPD_FOLDER, model->name);
    ppd_file_t *ppd = ppdOpenFile(path);
    assert_non_null(ppd);
    return ppd;
}

static void compare_choices(ppd_option_t *offered, const option_spec *spec)
{
    assert_string_equal(offered->defchoice, spec->standard->name);
    for (const option_choice *choice = spec->choices; choice->name; choice++)
        assert_non_null(ppdFindChoice(offered, choice->name));
    for (int i = 0; i < offered->num_choices; i++) {
        const char *name = offered->choices[i].choice;
        double value;
        assert_true(strcmp(name, "Custom") == 0 || option_parse(spec, name, &value));
    }
}

TEST(a_ppd_has_the_tables_options_with_their_choices_and_defaults)
{
    for (size_t i = 0; jpl_model_at(i); i++) {
        ppd_file_t *ppd = ppd_of(jpl_model_at(i));
        for (option_id id = 0; id < OPTION_PPD_COUNT; id++) {
            option_spec spec = option_for(id, jpl_model_at(i));
            ppd_option_t *offered = ppdFindOption(ppd, spec.name);
            assert_int_equal(offered != NULL, spec.offered);
            if (offered)
                compare_choices(offered, &spec);
        }
        ppdClose(ppd);
    }
}

TEST(a_ppd_has_no_other_option_than_the_size)
{
    enum { PAGE_SIZE_AND_REGION = 2 };
    for (size_t i = 0; jpl_model_at(i); i++) {
        ppd_file_t *ppd = ppd_of(jpl_model_at(i));
        int others = 0;
        for (ppd_option_t *each = ppdFirstOption(ppd); each; each = ppdNextOption(ppd))
            others++;
        for (option_id id = 0; id < OPTION_PPD_COUNT; id++)
            others -= option_for(id, jpl_model_at(i)).offered;
        assert_int_equal(others, PAGE_SIZE_AND_REGION);
        ppdClose(ppd);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ppd_has_the_tables_options_with_their_choices_and_defaults),
        cmocka_unit_test(a_ppd_has_no_other_option_than_the_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
