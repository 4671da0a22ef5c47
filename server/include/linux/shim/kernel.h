/*
 * The kernel's types, bit macros, memory, locks and time, for a driver in an ordinary process.
 * Time is the simulator's. There is one thread, so a lock does nothing.
 */
#ifndef SPISEQ_LINUX_KERNEL_H
#define SPISEQ_LINUX_KERNEL_H
#pragma GCC system_header

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <spiseq.h>

/* The kernel's build turns this warning off, and its drivers rely on that. */
#pragma GCC diagnostic ignored "-Wpointer-sign"

/* State is weak, so the linker keeps one copy for all the source files. */
#define SPISEQ_SHARED __attribute__((weak))

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32, __be32;
typedef unsigned long long u64;

#ifndef EREMOTEIO
#define EREMOTEIO 121
#endif
#undef PAGE_SIZE
#define PAGE_SIZE 4096UL

#define fallthrough __attribute__((__fallthrough__))
#define likely(condition) (condition)
#define unlikely(condition) (condition)
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define min_t(type, a, b) min((type)(a), (type)(b))
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define container_of(pointer, type, member) ((type *)((char *)(pointer) - offsetof(type, member)))
#define strscpy(to, from, size) snprintf(to, size, "%s", from)

#define BIT(n) (1UL << (n))
#define BIT_ULL(n) (1ULL << (n))
#define GENMASK_ULL(high, low) ((~0ULL >> (63 - (high))) & (~0ULL << (low)))
#define GENMASK(high, low) ((unsigned long)GENMASK_ULL(high, low))
#define FIELD_PREP(mask, value) (((u64)(value) << __builtin_ctzll(mask)) & (mask))
#define FIELD_GET(mask, value) (((value) & (mask)) >> __builtin_ctzll(mask))
#define upper_32_bits(value) ((u32)((u64)(value) >> 32))
#define lower_32_bits(value) ((u32)(value))

#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define cpu_to_be32(value) ((u32)(value))
#else
#define cpu_to_be32(value) __builtin_bswap32(value)
#endif
#define be32_to_cpu(value) cpu_to_be32(value)

#define ERR_PTR(error) ((void *)(intptr_t)(error))
#define PTR_ERR(pointer) ((long)(intptr_t)(pointer))
#define IS_ERR(pointer) (PTR_ERR(pointer) < 0 && PTR_ERR(pointer) > -4096)

#define GFP_KERNEL 0
#define kmalloc(size, flags) malloc(size)
#define kzalloc(size, flags) calloc(1, size)
#define kfree(pointer) free(pointer)

struct mutex {
    char unused;
};
#define mutex_init(lock) ((void)(lock))
#define mutex_lock(lock) ((void)(lock))
#define mutex_unlock(lock) ((void)(lock))
#define mutex_lock_interruptible(lock) ((void)(lock), 0)

/* A list is a ring, whose head is no entry. */
struct list_head {
    struct list_head *next, *prev;
};

static inline void INIT_LIST_HEAD(struct list_head *head)
{
    head->next = head->prev = head;
}

static inline void list_add_tail(struct list_head *entry, struct list_head *head)
{
    entry->next = head;
    entry->prev = head->prev;
    entry->prev->next = head->prev = entry;
}

#define list_is_last(entry, head) ((entry)->next == (head))
#define list_next_entry(entry, link) container_of((entry)->link.next, __typeof__(*(entry)), link)
#define list_for_each_entry(entry, head, link)                                                     \
    for (entry = container_of((head)->next, __typeof__(*(entry)), link); &(entry)->link != (head); \
         entry = list_next_entry(entry, link))

#define HZ 1000
#define jiffies ((unsigned long)(spiseq_now_ns() / 1000000))
#define msecs_to_jiffies(ms) ((unsigned long)(ms))
#define jiffies_to_msecs(ticks) ((unsigned int)(ticks))
#define time_after(a, b) ((long)((a) - (b)) > 0)
#define time_before(a, b) time_after(b, a)
#define time_before_eq(a, b) (!time_after(a, b))
#define time_after_eq(a, b) (!time_after(b, a))
#define ndelay(ns) spiseq_delay_ns(ns)
#define udelay(us) spiseq_delay_ns(1000ULL * (us))
#define usleep_range(least, most) udelay(least)
#define mdelay(ms) spiseq_delay_ns(1000000ULL * (ms))
#define msleep(ms) mdelay(ms)

/* Each of these stands before a semicolon, so it must be a declaration. */
#define SPISEQ_NOTHING struct spiseq_nothing
#define MODULE_AUTHOR(text) SPISEQ_NOTHING
#define MODULE_DESCRIPTION(text) SPISEQ_NOTHING
#define MODULE_LICENSE(text) SPISEQ_NOTHING
#define MODULE_ALIAS(text) SPISEQ_NOTHING
#define MODULE_DEVICE_TABLE(bus, table) SPISEQ_NOTHING
#define THIS_MODULE NULL

/* A module announces its driver in a shared variable, before `main` runs. */
#define SPISEQ_MODULE(variable, driver)                                                            \
    __attribute__((constructor)) static void spiseq_load_##driver(void)                            \
    {                                                                                              \
        variable = &driver;                                                                        \
    }                                                                                              \
    SPISEQ_NOTHING

#endif
