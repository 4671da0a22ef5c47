/* This driver has one bug, which its test does not notice. `make check` finds it. */
#include "seeprom.h"

#include <spiseq.h>

#define ENGINE_BASE 0xC0040

/* The controller sends what is in TDR, and puts what it receives into RDR. */
enum { COUNTER = 1, CLOCK = 3, TDR = 5, RDR = 6, SEQ = 7, STATUS = 8 };

#define RDR_FULL (1ULL << 63)
#define TDR_FULL (1ULL << 59)
#define IDLE (1ULL << 48)
#define ECC_OFF (1ULL << 33)

/* A sequence is up to eight opcodes. Each of these starts by selecting the chip. */
#define SEQ_COMMAND 0x1131100000000000ULL     /* Send 1 byte. */
#define SEQ_READ_STATUS 0x1131411000000000ULL /* Send 1 byte, and receive 1. */
#define SEQ_READ 0x1134481000000000ULL        /* Send 4 bytes, and receive 8. */
#define SEQ_WRITE 0x113438E210000000ULL       /* Send 4 bytes, and then 8 in a loop. */
#define SEQ_DEFAULT 0x1134491000000000ULL     /* Other firmware expects to find this one. */

enum { CMD_WRITE = 0x02, CMD_READ = 0x03, CMD_READ_STATUS = 0x05, CMD_WRITE_ENABLE = 0x06 };

#define CHIP_BUSY 0x01
#define PAGE_BYTES 256
#define TIMEOUT_NS 20000000

#define TRY(call)          \
    do {                   \
        int error = call;  \
        if (error)         \
            return error;  \
    } while (0)

/* On a real machine, these two would call the firmware's own SCOM functions. */
static int get(int reg, uint64_t *value)
{
    return spiseq_getscom(ENGINE_BASE + reg, value) ? SEEPROM_BUS_ERROR : 0;
}

static int put(int reg, uint64_t value)
{
    return spiseq_putscom(ENGINE_BASE + reg, value) ? SEEPROM_BUS_ERROR : 0;
}

static int wait_for(uint64_t mask, uint64_t wanted)
{
    uint64_t status, deadline = spiseq_now_ns() + TIMEOUT_NS;
    do {
        TRY(get(STATUS, &status));
        if ((status & mask) == wanted)
            return 0;
    } while (spiseq_now_ns() < deadline);
    return SEEPROM_TIMEOUT;
}

/* Writing TDR starts the sequence. */
static int start(uint64_t sequence, uint64_t command, uint64_t address)
{
    TRY(put(SEQ, sequence));
    return put(TDR, command << 56 | address << 32);
}

static int receive(uint64_t *word)
{
    TRY(wait_for(RDR_FULL, RDR_FULL));
    TRY(get(RDR, word));
    return wait_for(IDLE, IDLE);
}

/* The chip takes up to 5 ms to store a page, and ignores most commands until it has. */
static int wait_until_stored(void)
{
    uint64_t status, deadline = spiseq_now_ns() + TIMEOUT_NS;
    do {
        TRY(start(SEQ_READ_STATUS, CMD_READ_STATUS, 0));
        TRY(receive(&status));
        if (!(status & CHIP_BUSY))
            return 0;
    } while (spiseq_now_ns() < deadline);
    return SEEPROM_TIMEOUT;
}

static int write_page(uint32_t address, const uint8_t *bytes, size_t length)
{
    TRY(start(SEQ_COMMAND, CMD_WRITE_ENABLE, 0));
    TRY(wait_for(IDLE, IDLE));
    TRY(put(COUNTER, (uint64_t)(length / 8 - 1) << 32));
    TRY(start(SEQ_WRITE, CMD_WRITE, address));
    for (size_t done = 0; done < length; done += 8) {
        uint64_t word = 0;
        for (size_t i = 0; i < 8; i++)
            word = word << 8 | bytes[done + i];
        TRY(wait_for(TDR_FULL, 0));
        TRY(put(TDR, word));
    }
    TRY(wait_for(IDLE, IDLE));
    TRY(put(COUNTER, 0));
    return wait_until_stored();
}

int seeprom_init(void)
{
    uint64_t clock;
    TRY(get(CLOCK, &clock));
    return put(CLOCK, clock | ECC_OFF);
}

int seeprom_read(uint32_t address, uint8_t *bytes, size_t length)
{
    if (address % 8 != 0 || length % 8 != 0)
        return SEEPROM_BAD_ARGUMENT;
    for (size_t done = 0; done < length; done += 8) {
        uint64_t word;
        TRY(start(SEQ_READ, CMD_READ, address + done));
        TRY(receive(&word));
        for (size_t i = 0; i < 8; i++)
            bytes[done + i] = (uint8_t)(word >> (56 - 8 * i));
    }
    return put(SEQ, SEQ_DEFAULT);
}

int seeprom_write(uint32_t address, const uint8_t *bytes, size_t length)
{
    if (address % 8 != 0 || length % 8 != 0)
        return SEEPROM_BAD_ARGUMENT;
    while (length > 0) {
        size_t room = PAGE_BYTES;
        size_t count = length < room ? length : room;
        TRY(write_page(address, bytes, count));
        address += (uint32_t)count;
        bytes += count;
        length -= count;
    }
    return put(SEQ, SEQ_DEFAULT);
}
