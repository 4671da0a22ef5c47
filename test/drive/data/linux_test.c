/* Seeded reads and writes through Linux's at25 and spi-fsi, compared with a plain array. */
#include <spiseq_linux.h>

#define CHIP_BYTES 0x80000
#define REGION_BYTES 0x800

static u8 expected[CHIP_BYTES], actual[CHIP_BYTES];

static u32 next_random(void)
{
    static u32 state = 2463534242u;
    state ^= state << 13;
    state ^= state >> 17;
    return state ^= state << 5;
}

static int fail(const char *what, int round)
{
    printf("%s failed in round %d\n", what, round);
    return 1;
}

int main(int argc, char **argv)
{
    int rounds = argc > 1 ? atoi(argv[1]) : 0;
    struct nvmem_device *seeprom = spiseq_linux_probe_seeprom(2);
    if (IS_ERR(seeprom))
        return fail("probe", 0);
    for (int i = 0; i < CHIP_BYTES; i++)
        expected[i] = (u8)next_random();
    spiseq_poke(2, 0, expected, CHIP_BYTES);

    for (int round = 0; round < rounds; round++) {
        /* Both ends of the chip are used, in regions so small that reads meet earlier writes. */
        int length = 1 + next_random() % 70;
        u32 address = next_random() % (REGION_BYTES - length) + round % 2 * (CHIP_BYTES - REGION_BYTES);
        if (next_random() % 2) {
            for (int i = 0; i < length; i++)
                expected[address + i] = (u8)next_random();
            if (nvmem_device_write(seeprom, address, length, expected + address) != length)
                return fail("write", round);
        } else if (nvmem_device_read(seeprom, address, length, actual) != length ||
                   memcmp(actual, expected + address, length) != 0) {
            return fail("read", round);
        }
    }
    if (spiseq_peek(2, 0, actual, CHIP_BYTES) || memcmp(actual, expected, CHIP_BYTES) != 0)
        return fail("the last comparison", rounds);
    printf("%d rounds gave the right data\n", rounds);
    return 0;
}
