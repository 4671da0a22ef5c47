/*
 * A part of <spiseq.h>: the driver's end of the channel to `spiseq drive`.
 *
 * A call is a request and an answer. An answer may also predict the next calls, with their results.
 * For as long as the driver makes exactly those calls, they return at once, and are only counted.
 * The count is in a file that the simulator reads too, so it survives a crash.
 */
#ifndef SPISEQ_CHANNEL_H
#define SPISEQ_CHANNEL_H
#pragma GCC system_header

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sites.h"
#include "system.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    SPISEQ_CALL_HELLO = 1,
    SPISEQ_CALL_SITE,
    SPISEQ_CALL_GETSCOM,
    SPISEQ_CALL_PUTSCOM,
    SPISEQ_CALL_GETCFAM,
    SPISEQ_CALL_PUTCFAM,
    SPISEQ_CALL_DELAY,
    SPISEQ_CALL_NOW,
    SPISEQ_CALL_PEEK,
    SPISEQ_CALL_POKE
};

#define SPISEQ_MAGIC 0x7370697365710001ULL /* It spells "spiseq", and then gives the version. */
#define SPISEQ_REQUEST_BYTES 32
#define SPISEQ_ANSWER_BYTES 16
#define SPISEQ_PREDICTION_BYTES 24
#define SPISEQ_MAX_PREDICTIONS 1024
#define SPISEQ_MAX_PAYLOAD (1 << 20)
#define SPISEQ_MAX_SITES 65535

struct spiseq_channel {
    int busy;
    int connected;
    int socket;
    int handles_forks;
    struct spiseq_site *sites;
    uint32_t site_count;
    /* How many predictions this process has followed, and the shared copy of that number. */
    uint32_t followed;
    volatile uint32_t *progress;
    /* The predictions that are left are between these two offsets in `answer`. */
    size_t next, end;
    unsigned char answer[SPISEQ_ANSWER_BYTES + SPISEQ_MAX_PREDICTIONS * SPISEQ_PREDICTION_BYTES];
};

/* It is weak, so the linker keeps one for all the source files. */
__attribute__((weak, visibility("default"))) struct spiseq_channel spiseq_the_channel;

__attribute__((noreturn)) static inline void spiseq_give_up(const char *why)
{
    fflush(stdout);
    fprintf(stderr, "spiseq: %s\n", why);
    _Exit(2);
}

#define SPISEQ_CLOSED "The simulator has closed the channel, so this process ends."

static inline void spiseq_store(unsigned char *bytes, int length, uint64_t value)
{
    for (; length-- > 0; value >>= 8)
        bytes[length] = (unsigned char)value;
}

static inline uint64_t spiseq_load(const unsigned char *bytes, int length)
{
    uint64_t value = 0;
    while (length-- > 0)
        value = value << 8 | *bytes++;
    return value;
}

static inline void spiseq_send(const void *data, size_t length)
{
    const char *bytes = (const char *)data;
    while (length > 0) {
        long sent = spiseq_sys_sendto(spiseq_the_channel.socket, bytes, length, SPISEQ_MSG_NOSIGNAL,
                                      NULL, 0);
        if (sent < 0 && errno == EINTR)
            continue;
        if (sent <= 0)
            spiseq_give_up(SPISEQ_CLOSED);
        bytes += sent;
        length -= (size_t)sent;
    }
}

/* Receives from `least` to `most` bytes, and gives their number. */
static inline size_t spiseq_receive(unsigned char *bytes, size_t least, size_t most)
{
    size_t done = 0;
    while (done < least) {
        long count =
            spiseq_sys_recvfrom(spiseq_the_channel.socket, bytes + done, most - done, 0, NULL, NULL);
        if (count < 0 && errno == EINTR)
            continue;
        if (count <= 0)
            spiseq_give_up(SPISEQ_CLOSED);
        done += (size_t)count;
    }
    return done;
}

/* Sends the fixed part of a request. `length` bytes of payload must follow. */
static inline void spiseq_request(uint32_t kind, uint32_t site, uint64_t address, uint64_t value,
                                  size_t length)
{
    unsigned char request[SPISEQ_REQUEST_BYTES];
    spiseq_store(request, 4, kind);
    spiseq_store(request + 4, 4, site);
    spiseq_store(request + 8, 8, address);
    spiseq_store(request + 16, 8, value);
    spiseq_store(request + 24, 4, spiseq_the_channel.followed);
    spiseq_store(request + 28, 4, length);
    spiseq_send(request, sizeof request);
}

/* Receives an answer. Its payload goes to `peeked` if that is given, and else holds predictions. */
static inline int spiseq_await(uint64_t *result, void *peeked)
{
    struct spiseq_channel *channel = &spiseq_the_channel;
    unsigned char *answer = channel->answer;
    size_t most = peeked ? SPISEQ_ANSWER_BYTES : sizeof channel->answer;
    size_t received = spiseq_receive(answer, SPISEQ_ANSWER_BYTES, most);
    size_t length = (size_t)spiseq_load(answer + 4, 4);

    channel->next = channel->end = SPISEQ_ANSWER_BYTES;
    if (peeked) {
        spiseq_receive((unsigned char *)peeked, length, length);
    } else {
        channel->end += length;
        if (channel->end > most || channel->end < received)
            spiseq_give_up("The simulator's answer is not one that this header knows.");
        spiseq_receive(answer + received, channel->end - received, channel->end - received);
    }
    if (result)
        *result = spiseq_load(answer + 8, 8);
    return (int)spiseq_load(answer, 4);
}

/* The child of a fork must not share its parent's connection. Its first call makes its own. */
static inline void spiseq_after_fork(void)
{
    struct spiseq_channel *channel = &spiseq_the_channel;
    struct spiseq_site *site;
    if (channel->connected)
        spiseq_sys_close(channel->socket);
    for (site = channel->sites; site; site = site->next)
        site->id = 0;
    channel->busy = channel->connected = 0;
    channel->site_count = channel->followed = 0;
    channel->next = channel->end = 0;
}

static inline volatile uint32_t *spiseq_map_progress(void)
{
    const char *path = getenv("SPISEQ_PROGRESS");
    FILE *file = path ? fopen(path, "r+") : NULL;
    void *shared;
    if (!file)
        return NULL;
    shared = spiseq_sys_mmap(NULL, sizeof(uint32_t), SPISEQ_PROT_READ_WRITE, SPISEQ_MAP_SHARED,
                             spiseq_sys_fileno(file), 0);
    fclose(file);
    return shared == (void *)-1 ? NULL : (volatile uint32_t *)shared;
}

/* The greeting carries the process's memory map, by which return addresses become source lines. */
static inline void spiseq_greet(void)
{
    char *map = (char *)malloc(SPISEQ_MAX_PAYLOAD);
    FILE *file = map ? fopen("/proc/self/maps", "r") : NULL;
    size_t length = file ? fread(map, 1, SPISEQ_MAX_PAYLOAD, file) : 0;
    if (file)
        fclose(file);
    spiseq_request(SPISEQ_CALL_HELLO, 0, SPISEQ_MAGIC, spiseq_the_channel.progress != NULL, length);
    spiseq_send(map, length);
    free(map);
    spiseq_await(NULL, NULL);
}

static inline void spiseq_connect(void)
{
    struct spiseq_channel *channel = &spiseq_the_channel;
    const char *path = getenv("SPISEQ_CHANNEL");
    struct spiseq_socket_address address;

    if (!path || strlen(path) >= sizeof address.path)
        spiseq_give_up("This program needs the simulator. Run it with `spiseq drive -- PROGRAM`.");
    memset(&address, 0, sizeof address);
    address.family = SPISEQ_AF_UNIX;
    strcpy(address.path, path);
    channel->socket = spiseq_sys_socket(SPISEQ_AF_UNIX, SPISEQ_SOCK_STREAM, 0);
    if (spiseq_sys_connect(channel->socket, &address, sizeof address) != 0)
        spiseq_give_up("Nothing answers at $SPISEQ_CHANNEL: the `spiseq drive` that set it has ended.");
    spiseq_sys_fcntl(channel->socket, SPISEQ_F_SETFD, SPISEQ_FD_CLOEXEC);
    channel->connected = 1;
    if (!channel->handles_forks++)
        spiseq_sys_atfork(NULL, NULL, spiseq_after_fork);
    if (!channel->progress)
        channel->progress = spiseq_map_progress();
    spiseq_greet();
}

/* Gives the site's number. The first time, it describes the site to the simulator. */
static inline uint32_t spiseq_site_id(struct spiseq_site *site)
{
    unsigned char returns[8 * SPISEQ_MAX_FRAMES];
    size_t depth, file_bytes, function_bytes, i;

    if (!site || site->id || spiseq_the_channel.site_count == SPISEQ_MAX_SITES)
        return site ? site->id : 0;
    site->id = ++spiseq_the_channel.site_count;
    depth = (size_t)site->depth;
    file_bytes = strlen(site->at.file) + 1;
    function_bytes = strlen(site->at.function);
    for (i = 0; i < depth; i++)
        spiseq_store(returns + 8 * i, 8, site->returns[i]);
    spiseq_request(SPISEQ_CALL_SITE, site->id, (uint64_t)site->at.line, depth,
                   8 * depth + file_bytes + function_bytes);
    spiseq_send(returns, 8 * depth);
    spiseq_send(site->at.file, file_bytes);
    spiseq_send(site->at.function, function_bytes);
    return site->id;
}

/* If this is the call that was predicted next, takes its result from the prediction. */
static inline int spiseq_follow(uint32_t kind, uint32_t site, uint64_t address, uint64_t value,
                                uint64_t *result)
{
    struct spiseq_channel *channel = &spiseq_the_channel;
    const unsigned char *predicted = channel->answer + channel->next;
    uint32_t count;

    if (channel->next == channel->end || spiseq_load(predicted, 4) != kind ||
        spiseq_load(predicted + 4, 4) != site || spiseq_load(predicted + 8, 8) != address)
        return 0;
    if (result)
        *result = spiseq_load(predicted + 16, 8);
    else if (spiseq_load(predicted + 16, 8) != value)
        return 0;
    channel->next += SPISEQ_PREDICTION_BYTES;
    spiseq_store((unsigned char *)&count, 4, ++channel->followed);
    *channel->progress = count;
    return 1;
}

/* Every call comes here. `result` is for those that read, and `bytes` for peek and poke. */
__attribute__((noinline, unused)) static int spiseq_call(struct spiseq_location at, uint32_t kind,
                                                         uint64_t address, uint64_t value,
                                                         uint64_t *result, void *bytes)
{
    struct spiseq_channel *channel = &spiseq_the_channel;
    int saved_errno = errno, error = 0;
    uint32_t site;

    while (__sync_lock_test_and_set(&channel->busy, 1))
        spiseq_sys_yield();
    if (!channel->connected)
        spiseq_connect();
    site = spiseq_site_id(spiseq_find_site(&channel->sites, at, __builtin_frame_address(0),
                                           __builtin_return_address(0)));
    if (!spiseq_follow(kind, site, address, value, result)) {
        size_t length = kind == SPISEQ_CALL_POKE && value <= SPISEQ_MAX_PAYLOAD ? (size_t)value : 0;
        /* The driver may be paused or stopped at this call, and its output so far should show. */
        fflush(stdout);
        spiseq_request(kind, site, address, value, length);
        spiseq_send(bytes, length);
        error = spiseq_await(result, kind == SPISEQ_CALL_PEEK ? bytes : NULL);
    }
    __sync_lock_release(&channel->busy);
    errno = saved_errno;
    return error;
}

#ifdef __cplusplus
}
#endif

#endif
