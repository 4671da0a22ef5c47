/* It reads the SEEPROM's id, with functions whose names POSIX has too. */
#include <spiseq.h>

enum { CLOCK = 3, TDR = 5, RDR, SEQ, STATUS };

static uint64_t read(unsigned reg)
{
    uint64_t value;
    spiseq_getscom(0xC0040 + reg, &value);
    return value;
}

static void write(unsigned reg, uint64_t value)
{
    spiseq_putscom(0xC0040 + reg, value);
}

static void poll(uint64_t mask)
{
    while (!(read(STATUS) & mask))
        continue;
}

static void open(void)
{
    write(CLOCK, read(CLOCK) | 1ULL << 33);
    write(SEQ, 0x1131451000000000);
}

static void send(uint64_t command)
{
    write(TDR, command << 56);
}

static uint64_t recv(void)
{
    poll(1ULL << 63);
    return read(RDR);
}

static void close(void)
{
    poll(1ULL << 48);
    write(SEQ, 0x1134491000000000);
}

int main(void)
{
    uint64_t id;
    open();
    send(0x9F);
    id = recv();
    close();
    return (id & 0xFFFFFFFFFF) != 0x29CC000100;
}
