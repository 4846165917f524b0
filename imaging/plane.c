#include "imaging/plane.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Faulting in a label's planes 4 KB at a time took a quarter of the filter's whole time. */
enum { HUGE_PAGE = 2 << 20, WORTH_A_HUGE_PAGE = HUGE_PAGE / 8 };

uint8_t *plane_new(size_t size)
{
#ifdef MADV_HUGEPAGE
    if (size >= WORTH_A_HUGE_PAGE) {
        size_t whole_pages = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
        uint8_t *start = aligned_alloc(HUGE_PAGE, whole_pages);
        if (!start)
            return NULL;
        madvise(start, whole_pages, MADV_HUGEPAGE); /* only a hint, so it may fail */
        return memset(start, 0, size);
    }
#endif
    return calloc(size, 1);
}
