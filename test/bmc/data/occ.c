/* Polls the OCC and sets a power cap, with nothing but CFAM accesses to the SBE FIFO. */
#include <stdio.h>

#include "spiseq.h"

enum {
    UP = 0x2400,
    UP_STATUS = 0x2404,
    UP_EOT = 0x2408,
    DOWN = 0x2440,
    DOWN_STATUS = 0x2444,
    DOWN_ACKNOWLEDGE = 0x2454,
    FULL = 0x00200000,
    EMPTY = 0x00100000,
    NEXT_IS_EOT = 0x80,
    GET_SRAM = 0xA403,
    PUT_SRAM = 0xA404,
    BUFFER_MODE = 0x58,
    ATTENTION_MODE = 0xD0,
    IN_PROGRESS = 0xFF
};
#define COMMAND_BUFFER 0xFFFFD000u
#define RESPONSE_BUFFER 0xFFFFE000u

static uint32_t reply[1100];

static uint32_t get(uint32_t address)
{
    uint32_t word;
    spiseq_getcfam(address, &word);
    return word;
}

static void push(uint32_t address, uint32_t word)
{
    while (get(UP_STATUS) & FULL)
        continue;
    spiseq_putcfam(address, word);
}

/* Leaves the response in `reply`, and gives its status. */
static uint32_t chip_op(const uint32_t *request)
{
    uint32_t count = 0, status;
    for (uint32_t i = 0; i < request[0]; i++)
        push(UP, request[i]);
    push(UP_EOT, 1);
    do {
        while ((status = get(DOWN_STATUS)) & EMPTY)
            continue;
        reply[count++] = get(DOWN);
    } while (!(status & NEXT_IS_EOT));
    spiseq_putcfam(DOWN_ACKNOWLEDGE, 1);
    count--;
    return reply[count - reply[count - 1] + 1];
}

static uint32_t put_sram(uint32_t mode, uint32_t address, uint32_t high, uint32_t low)
{
    const uint32_t request[] = { 8, PUT_SRAM, mode, 0, address, 8, high, low };
    return chip_op(request);
}

static uint32_t get_response(uint32_t bytes)
{
    const uint32_t request[] = { 6, GET_SRAM, BUFFER_MODE, 0, RESPONSE_BUFFER, bytes };
    return chip_op(request);
}

static unsigned byte_at(unsigned index)
{
    return reply[index / 4] >> (24 - 8 * (index % 4)) & 0xFF;
}

/* Prints how often the command was found in progress, and then the whole response in hex. */
static int command(uint32_t high, uint32_t low)
{
    unsigned waits = 0, size;
    if (put_sram(BUFFER_MODE, COMMAND_BUFFER, high, low) || put_sram(ATTENTION_MODE, 0, 0x20010000, 0))
        return 1;
    for (; !get_response(8) && byte_at(2) == IN_PROGRESS; waits++)
        spiseq_delay_ns(50000000);
    size = (byte_at(3) << 8 | byte_at(4)) + 7;
    if (get_response((size + 7) / 8 * 8))
        return 1;
    printf("%u ", waits);
    for (unsigned i = 0; i < size; i++)
        printf("%02X", byte_at(i));
    printf("\n");
    return 0;
}

int main(void)
{
    return command(0x01000001, 0x20002200)     /* a poll */
           || command(0x02220002, 0x01F4011B)  /* a cap of 500 W */
           || command(0x03220002, 0x0064008B)  /* a cap of 100 W, which is too low */
           || command(0x04000001, 0x2000FF00)  /* a poll with a wrong checksum */
           || command(0x05000001, 0x20002600); /* a poll */
}
