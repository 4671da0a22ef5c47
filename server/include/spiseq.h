/*
 * Register accesses for a driver that runs under `spiseq drive`.
 *
 *     cc -g driver.c test.c $(spiseq drive --cflags) -o test
 *     spiseq drive -- ./test
 *
 * It is for C99 or C++, with GCC or Clang, on either byte order. Any number of source files and
 * threads may use it, and there is no library to link.
 */
#ifndef SPISEQ_H
#define SPISEQ_H
#pragma GCC system_header

#include <stddef.h>
#include <stdint.h>

#include "spiseq/channel.h"

/* What a function that returns an `int` gives in place of 0. A failed read gives all ones. */
#define SPISEQ_LOCKED 1       /* Another master holds the controller's lock. */
#define SPISEQ_BAD_ADDRESS 4  /* No register has this SCOM address. */
#define SPISEQ_FSI_FAILED 8   /* The CFAM access failed, and so did its retry. */
#define SPISEQ_OUT_OF_RANGE 9 /* The engine has no memory there to peek or poke. */

/* The 64-bit registers: 0xC0000 + 0x20 * engine + offset, 0x70000 likewise, and the port mux. */
static inline int spiseq_getscom(uint64_t address, uint64_t *value);
static inline int spiseq_putscom(uint64_t address, uint64_t value);

/* The 32-bit words that a BMC reaches over FSI, by their byte addresses. */
static inline int spiseq_getcfam(uint32_t address, uint32_t *value);
static inline int spiseq_putcfam(uint32_t address, uint32_t value);

/* Simulated time. A delay takes no real time. */
static inline void spiseq_delay_ns(uint64_t ns);
static inline uint64_t spiseq_now_ns(void);

/* For tests: the memory of the engine's device, reached without the bus and in no time. */
static inline int spiseq_peek(int engine, uint32_t address, void *bytes, size_t length);
static inline int spiseq_poke(int engine, uint32_t address, const void *bytes, size_t length);

/*
 * Each function has a form that takes the place to report findings at. Use it to wrap an access in
 * a macro or helper of your own, and have findings stand at that helper's caller.
 */
#define SPISEQ_HERE spiseq_place(__FILE__, __LINE__, __builtin_FUNCTION())

static inline int spiseq_getscom_at(struct spiseq_location at, uint64_t address, uint64_t *value)
{
    return spiseq_call(at, SPISEQ_CALL_GETSCOM, address, 0, value, NULL);
}

static inline int spiseq_putscom_at(struct spiseq_location at, uint64_t address, uint64_t value)
{
    return spiseq_call(at, SPISEQ_CALL_PUTSCOM, address, value, NULL, NULL);
}

static inline int spiseq_getcfam_at(struct spiseq_location at, uint32_t address, uint32_t *value)
{
    uint64_t word;
    int error = spiseq_call(at, SPISEQ_CALL_GETCFAM, address, 0, &word, NULL);
    *value = (uint32_t)word;
    return error;
}

static inline int spiseq_putcfam_at(struct spiseq_location at, uint32_t address, uint32_t value)
{
    return spiseq_call(at, SPISEQ_CALL_PUTCFAM, address, value, NULL, NULL);
}

static inline void spiseq_delay_ns_at(struct spiseq_location at, uint64_t ns)
{
    spiseq_call(at, SPISEQ_CALL_DELAY, 0, ns, NULL, NULL);
}

static inline uint64_t spiseq_now_ns_at(struct spiseq_location at)
{
    uint64_t ns;
    spiseq_call(at, SPISEQ_CALL_NOW, 0, 0, &ns, NULL);
    return ns;
}

static inline int spiseq_peek_at(struct spiseq_location at, int engine, uint32_t address,
                                 void *bytes, size_t length)
{
    uint64_t where = (uint64_t)(uint32_t)engine << 32 | address;
    return spiseq_call(at, SPISEQ_CALL_PEEK, where, length, NULL, bytes);
}

static inline int spiseq_poke_at(struct spiseq_location at, int engine, uint32_t address,
                                 const void *bytes, size_t length)
{
    uint64_t where = (uint64_t)(uint32_t)engine << 32 | address;
    return spiseq_call(at, SPISEQ_CALL_POKE, where, length, NULL, (void *)(uintptr_t)bytes);
}

/* These serve calls through a pointer. Only debug information can tell where such a call is. */
#define SPISEQ_NOWHERE spiseq_place("", 0, "")

static inline int spiseq_getscom(uint64_t address, uint64_t *value)
{
    return spiseq_getscom_at(SPISEQ_NOWHERE, address, value);
}

static inline int spiseq_putscom(uint64_t address, uint64_t value)
{
    return spiseq_putscom_at(SPISEQ_NOWHERE, address, value);
}

static inline int spiseq_getcfam(uint32_t address, uint32_t *value)
{
    return spiseq_getcfam_at(SPISEQ_NOWHERE, address, value);
}

static inline int spiseq_putcfam(uint32_t address, uint32_t value)
{
    return spiseq_putcfam_at(SPISEQ_NOWHERE, address, value);
}

static inline void spiseq_delay_ns(uint64_t ns)
{
    spiseq_delay_ns_at(SPISEQ_NOWHERE, ns);
}

static inline uint64_t spiseq_now_ns(void)
{
    return spiseq_now_ns_at(SPISEQ_NOWHERE);
}

static inline int spiseq_peek(int engine, uint32_t address, void *bytes, size_t length)
{
    return spiseq_peek_at(SPISEQ_NOWHERE, engine, address, bytes, length);
}

static inline int spiseq_poke(int engine, uint32_t address, const void *bytes, size_t length)
{
    return spiseq_poke_at(SPISEQ_NOWHERE, engine, address, bytes, length);
}

/* A direct call gives its own file and line. */
#define spiseq_getscom(...) spiseq_getscom_at(SPISEQ_HERE, __VA_ARGS__)
#define spiseq_putscom(...) spiseq_putscom_at(SPISEQ_HERE, __VA_ARGS__)
#define spiseq_getcfam(...) spiseq_getcfam_at(SPISEQ_HERE, __VA_ARGS__)
#define spiseq_putcfam(...) spiseq_putcfam_at(SPISEQ_HERE, __VA_ARGS__)
#define spiseq_delay_ns(...) spiseq_delay_ns_at(SPISEQ_HERE, __VA_ARGS__)
#define spiseq_now_ns() spiseq_now_ns_at(SPISEQ_HERE)
#define spiseq_peek(...) spiseq_peek_at(SPISEQ_HERE, __VA_ARGS__)
#define spiseq_poke(...) spiseq_poke_at(SPISEQ_HERE, __VA_ARGS__)

#endif
