#include "imaging/plane.h"

#include <stdlib.h>
#include <sys/mman.h>

/* Faulting in a label's planes 4 KB at a time took a quarter of the filter's whole time. */
enum { HUGE_PAGE = 2 << 20, WORTH_A_HUGE_PAGE = HUGE_PAGE / 8 };

uint8_t *plane_new(size_t size, void **block)
{
#ifdef MADV_HUGEPAGE
    if (size >= WORTH_A_HUGE_PAGE) {
        size_t pages = (size + HUGE_PAGE - 1) / HUGE_PAGE;
        uint8_t *start = *block = calloc(pages + 1, HUGE_PAGE);
        if (!start)
            return NULL;
        start += -(uintptr_t)start % HUGE_PAGE;
        madvise(start, pages * HUGE_PAGE, MADV_HUGEPAGE); /* only a hint, so it may fail */
        return start;
    }
#endif
    return *block = calloc(size, 1);
}
