/*
 * A part of <spiseq.h>. It tells one call site from another, where a site is a place in the source
 * together with the calls that led there.
 *
 * Unwinding the stack takes microseconds, which is too long for every access. So each site keeps
 * the stack slots in which its return addresses lay. While the stack pointer is the same and those
 * slots hold the same addresses, it is the same site.
 */
#ifndef SPISEQ_SITES_H
#define SPISEQ_SITES_H
#pragma GCC system_header

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unwind.h>

#define SPISEQ_MAX_FRAMES 24

/* These functions read other functions' frames on purpose. */
#define SPISEQ_READS_STACK __attribute__((no_sanitize_address))

struct spiseq_location {
    const char *file;
    int line;
    const char *function;
};

static inline struct spiseq_location spiseq_place(const char *file, int line, const char *function)
{
    struct spiseq_location at;
    at.file = file;
    at.line = line;
    at.function = function;
    return at;
}

struct spiseq_site {
    struct spiseq_site *next;
    /* It is 0 until the site has been described to the simulator. */
    uint32_t id;
    struct spiseq_location at;
    /* The frame that the slots are valid for, or NULL if a slot could not be found. */
    const uintptr_t *frame;
    int depth;
    /* The innermost comes first. */
    uintptr_t returns[SPISEQ_MAX_FRAMES];
    const uintptr_t *slots[SPISEQ_MAX_FRAMES];
};

struct spiseq_unwinding {
    struct spiseq_site site;
    /* The frames before the one with this address are this header's own. */
    uintptr_t first;
    const uintptr_t *previous;
};

/* Finds the slot of a return address, given the stack pointers of the callee and of its caller. */
SPISEQ_READS_STACK static inline const uintptr_t *
spiseq_find_slot(uintptr_t address, const uintptr_t *callee, const uintptr_t *caller)
{
#if defined(__x86_64__) || defined(__i386__) || defined(__riscv)
    callee = caller - 1;
#elif defined(__powerpc64__)
    callee = caller + 2;
    caller = callee + 1;
#elif defined(__powerpc__)
    callee = caller + 1;
    caller = callee + 1;
#endif
    for (; callee && callee < caller; callee++)
        if (*callee == address)
            return callee;
    return NULL;
}

static inline _Unwind_Reason_Code spiseq_note_frame(struct _Unwind_Context *context, void *data)
{
    struct spiseq_unwinding *unwinding = (struct spiseq_unwinding *)data;
    struct spiseq_site *site = &unwinding->site;
    uintptr_t address = (uintptr_t)_Unwind_GetIP(context);
    const uintptr_t *pointer = (const uintptr_t *)_Unwind_GetCFA(context);

    if (address == 0 || site->depth == SPISEQ_MAX_FRAMES)
        return _URC_END_OF_STACK;
    if (site->depth > 0 || address == unwinding->first) {
        const uintptr_t *slot = spiseq_find_slot(address, unwinding->previous, pointer);
        if (!slot)
            site->frame = NULL;
        site->returns[site->depth] = address;
        site->slots[site->depth++] = slot;
    }
    unwinding->previous = pointer;
    return _URC_NO_REASON;
}

static inline int spiseq_is_at(const struct spiseq_site *site, struct spiseq_location at)
{
    return site->at.line == at.line && site->at.file == at.file;
}

SPISEQ_READS_STACK static inline int spiseq_is_on_stack(const struct spiseq_site *site)
{
    int i;
    for (i = 0; i < site->depth; i++)
        if (*site->slots[i] != site->returns[i])
            return 0;
    return 1;
}

static inline int spiseq_same_calls(const struct spiseq_site *a, const struct spiseq_site *b)
{
    return a->depth == b->depth &&
           memcmp(a->returns, b->returns, (size_t)a->depth * sizeof a->returns[0]) == 0;
}

/* Moves a site to the front of its list, so that a loop finds its own sites at once. */
static inline struct spiseq_site *spiseq_promote(struct spiseq_site **list, struct spiseq_site **link)
{
    struct spiseq_site *site = *link;
    *link = site->next;
    site->next = *list;
    return *list = site;
}

/*
 * Gives the site of the call whose `frame` and return address these are, and adds it to the list if
 * it is new. It gives NULL if there is no memory.
 */
static inline struct spiseq_site *spiseq_find_site(struct spiseq_site **list,
                                                   struct spiseq_location at, const void *frame,
                                                   const void *return_address)
{
    struct spiseq_site **link;
    struct spiseq_unwinding unwinding;
    struct spiseq_site *found = &unwinding.site;

    for (link = list; *link; link = &(*link)->next)
        if ((*link)->frame == frame && spiseq_is_at(*link, at) && spiseq_is_on_stack(*link))
            return spiseq_promote(list, link);

    memset(&unwinding, 0, sizeof unwinding);
    unwinding.first = (uintptr_t)return_address;
    found->at = at;
    found->frame = (const uintptr_t *)frame;
    _Unwind_Backtrace(spiseq_note_frame, &unwinding);

    for (link = list; *link; link = &(*link)->next)
        if (spiseq_is_at(*link, at) && spiseq_same_calls(*link, found))
            break;
    if (!*link && !(*link = (struct spiseq_site *)calloc(1, sizeof **link)))
        return NULL;
    found->id = (*link)->id;
    found->next = (*link)->next;
    **link = *found;
    return spiseq_promote(list, link);
}

#endif
