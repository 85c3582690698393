// Asks Linux for 2 MiB pages under the program, its variables and both heaps. A small solve otherwise spends half its
// time on page faults, most of all in a virtual machine. All of this is advice: where huge pages are off, or the runtime
// changes, only the speed does.
#define _GNU_SOURCE
#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HugePage = 2 << 20 };

static uintptr_t round_down(uintptr_t address) { return address & ~(uintptr_t)(HugePage - 1); }

static uintptr_t round_up(uintptr_t address) { return round_down(address + HugePage - 1); }

int __real_madvise(void *address, size_t length, int advice);

extern char __executable_start[], _edata[];

// Whatever must still be read from the disk is then cached in huge pages, which every later run gains from.
__attribute__((constructor(101))) static void widen_file(void) {
  __real_madvise(__executable_start, (size_t)(_edata - __executable_start), MADV_HUGEPAGE);
}

// The solver's matrices come from malloc. All threads share one heap, which keeps what a solve frees for the next.
__attribute__((constructor(102))) static void widen_malloc(void) {
  // Address space only, since a page costs nothing until it is used. A longer solve hardly notices its faults.
  enum { Reserve = 64 << 20 };
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_TOP_PAD, Reserve);
  mallopt(M_TRIM_THRESHOLD, 2 * Reserve);
  mallopt(M_MMAP_THRESHOLD, Reserve / 4);

  // The first block makes the heap. The second skips to a boundary, since a small page rules out a huge one around it.
  uintptr_t start = (uintptr_t)malloc(1), end = (uintptr_t)sbrk(0), boundary = round_up(start + 1);
  if (start == 0 || end <= boundary)
    return;
  __real_madvise((void *)boundary, round_down(end) - boundary, MADV_HUGEPAGE);
  void *volatile skipped = malloc(boundary - start);
  (void)skipped;
}

// Having no size, this only makes the program's variables start at a huge page.
__attribute__((used, retain, section(".data"), aligned(HugePage))) static char alignment[0];
extern char __data_start[];

// Starting writes all over the first 2 MiB of them, and each small page would be copied in a fault of its own. No other
// thread may be running.
void widen_variables(void) {
  char *room = mmap(NULL, 2 * HugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED)
    return;
  void *copy = (void *)round_up((uintptr_t)room);
  if (__real_madvise(copy, HugePage, MADV_HUGEPAGE) != 0)
    return;
  memcpy(copy, __data_start, HugePage);
  mremap(copy, HugePage, HugePage, MREMAP_MAYMOVE | MREMAP_FIXED, __data_start);
}

// The collector reserves its heap in one piece, and marks it MADV_DONTDUMP. It then makes 64 KiB usable at a time,
// and marks that MADV_DODUMP. The linker sends those calls here, and each such piece grows to whole huge pages.
int __wrap_madvise(void *address, size_t length, int advice) {
  // The collector's own tables are far smaller than this.
  const size_t least_heap = (size_t)1 << 30;
  static uintptr_t heap_start, heap_end;
  uintptr_t start = (uintptr_t)address, end = start + length;
  if (advice == MADV_DONTDUMP && length >= least_heap && heap_end == 0) {
    heap_start = start;
    heap_end = end;
  } else if (advice == MADV_DODUMP && round_down(start) >= heap_start && round_up(end) <= heap_end) {
    address = (void *)round_down(start);
    length = round_up(end) - round_down(start);
    if (mprotect(address, length, PROT_READ | PROT_WRITE) == 0)
      __real_madvise(address, length, MADV_HUGEPAGE);
  }
  return __real_madvise(address, length, advice);
}
