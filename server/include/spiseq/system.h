/*
 * A part of <spiseq.h>: the few POSIX functions that it needs, under names of its own.
 *
 * The system's headers would also declare `send`, `recv`, `read`, `write`, `open`, `close`, `sleep`
 * and `clock`. Those are likely names for a SPI driver's own functions, so they are left free.
 */
#ifndef SPISEQ_SYSTEM_H
#define SPISEQ_SYSTEM_H
#pragma GCC system_header

#ifdef _WIN32
#error "spiseq drive does not work on Windows. Build and run the driver in WSL."
#endif

#include <stddef.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    SPISEQ_AF_UNIX = 1,
#if defined(__mips__) && defined(__linux__)
    SPISEQ_SOCK_STREAM = 2,
#else
    SPISEQ_SOCK_STREAM = 1,
#endif
#ifdef __linux__
    SPISEQ_MSG_NOSIGNAL = 0x4000,
#else
    SPISEQ_MSG_NOSIGNAL = 0,
#endif
    SPISEQ_F_SETFD = 2,
    SPISEQ_FD_CLOEXEC = 1,
    SPISEQ_PROT_READ_WRITE = 3,
    SPISEQ_MAP_SHARED = 1
};

/* It is `struct sockaddr_un`. */
struct spiseq_socket_address {
#ifdef __linux__
    unsigned short family;
#else
    unsigned char length, family;
#endif
    char path[104];
};

#define SPISEQ_QUOTE(text) #text
#define SPISEQ_PREFIXED(prefix, name) __asm__(SPISEQ_QUOTE(prefix) name)
#define SPISEQ_SYMBOL(name) SPISEQ_PREFIXED(__USER_LABEL_PREFIX__, name)

extern int spiseq_sys_socket(int, int, int) SPISEQ_SYMBOL("socket");
extern int spiseq_sys_connect(int, const void *, unsigned) SPISEQ_SYMBOL("connect");
extern long spiseq_sys_sendto(int, const void *, size_t, int, const void *, unsigned)
    SPISEQ_SYMBOL("sendto");
extern long spiseq_sys_recvfrom(int, void *, size_t, int, void *, unsigned *)
    SPISEQ_SYMBOL("recvfrom");
extern int spiseq_sys_fcntl(int, int, ...) SPISEQ_SYMBOL("fcntl");
extern int spiseq_sys_fileno(FILE *) SPISEQ_SYMBOL("fileno");
extern FILE *spiseq_sys_fdopen(int, const char *) SPISEQ_SYMBOL("fdopen");
extern void *spiseq_sys_mmap(void *, size_t, int, int, int, long) SPISEQ_SYMBOL("mmap");
extern int spiseq_sys_yield(void) SPISEQ_SYMBOL("sched_yield");
extern int spiseq_sys_atfork(void (*)(void), void (*)(void), void (*)(void))
    SPISEQ_SYMBOL("pthread_atfork");

/* The symbol `close` might be the driver's own function. */
static inline void spiseq_sys_close(int descriptor)
{
    FILE *file = spiseq_sys_fdopen(descriptor, "r");
    if (file)
        fclose(file);
}

#ifdef __cplusplus
}
#endif

#endif
