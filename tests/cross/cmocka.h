/*
 * The part of cmocka that the unit tests use, for "make check-cross": the cross compilers come
 * with libc alone. The first failure ends the program.
 */
#ifndef TESTS_CROSS_CMOCKA_H
#define TESTS_CROSS_CMOCKA_H

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
};

__attribute__((format(printf, 4, 5))) static inline void demand(int holds, const char *file,
                                                                int line, const char *format, ...)
{
    if (holds)
        return;
    va_list values;
    va_start(values, format);
    fprintf(stderr, "%s:%d: ", file, line);
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
    va_end(values);
    exit(EXIT_FAILURE);
}

static inline int is_within(uintmax_t value, uintmax_t least, uintmax_t most)
{
    return least <= value && value <= most;
}

static inline int run_each(const struct CMUnitTest *tests, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        void *state = NULL;
        fprintf(stderr, "%s\n", tests[i].name);
        tests[i].run(&state);
    }
    return EXIT_SUCCESS;
}

/* clang-format off */
#define cmocka_unit_test(test)          {#test, test}
#define cmocka_run_group_tests(tests, setup, teardown) \
    run_each(tests, sizeof(tests) / sizeof *(tests))

#define fail_msg(...)                   (demand(0, __FILE__, __LINE__, __VA_ARGS__), abort())
#define assert_true(claim)              demand(!!(claim), __FILE__, __LINE__, "%s", #claim)
#define assert_false(claim)             assert_true(!(claim))
#define assert_null(pointer)            assert_false(pointer)
#define assert_non_null(pointer)        assert_true(pointer)
#define assert_ptr_equal(a, b)          assert_true((const void *)(a) == (const void *)(b))
#define assert_int_equal(a, b)          assert_true((uintmax_t)(a) == (uintmax_t)(b))
#define assert_int_not_equal(a, b)      assert_true((uintmax_t)(a) != (uintmax_t)(b))
#define assert_string_equal(a, b)       assert_true(strcmp(a, b) == 0)
#define assert_string_not_equal(a, b)   assert_true(strcmp(a, b) != 0)
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)
#define assert_memory_not_equal(a, b, size) assert_true(memcmp(a, b, size) != 0)
#define assert_in_range(value, least, most) \
    assert_true(is_within((uintmax_t)(value), (uintmax_t)(least), (uintmax_t)(most)))
/* clang-format on */

#endif
