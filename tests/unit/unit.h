/* What every unit test needs: cmocka, and seeded random numbers that are the same everywhere. */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

/* A string literal as a pointer and a length, so that it may hold 00. */
#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

static inline uint32_t random_below(uint64_t *seed, uint32_t limit)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((*seed >> 32U) * limit >> 32U);
}

#endif
