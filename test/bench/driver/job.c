/* `job write BYTES` writes and reads back so many bytes in pieces of 32. `job read BYTES` only reads. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "seeprom.h"

#define PIECE_BYTES 32

static uint8_t written[0x80000], found[0x80000];

int main(int argc, char **argv)
{
    int writes = argc == 3 && strcmp(argv[1], "write") == 0;
    size_t length = argc == 3 ? strtoul(argv[2], NULL, 0) : 0;
    uint64_t sum = 0, word = 0;
    uint32_t random = 1;

    /* No stride runs through this data, so the simulator cannot foresee it. */
    for (size_t i = 0; i < length; i++)
        written[i] = (uint8_t)((random = random * 1664525 + 1013904223) >> 24);
    if (seeprom_init())
        return 1;
    for (uint32_t at = 0; writes && at < length; at += PIECE_BYTES)
        if (seeprom_write(at, written + at, PIECE_BYTES))
            return 1;
    for (uint32_t at = 0; at < length; at += PIECE_BYTES)
        if (seeprom_read(at, found + at, PIECE_BYTES))
            return 1;
    if (writes && memcmp(written, found, length) != 0)
        return 1;

    for (size_t i = 0; i < length; i++) {
        word = word << 8 | found[i];
        if (i % 8 == 7)
            sum = sum * 31 + word;
    }
    printf("0x%llX\n", (unsigned long long)sum);
    return 0;
}
