// A driver in the manner of the boot firmware's: it takes the lock, sleeps between polls, paces its
// reads, and talks to a TPM. The argument names the waits to leave out.
#include <cstring>

#include "fapi2.H"

namespace
{

enum Register { COUNTER = 1, CONFIG, CLOCK, MM, TDR, RDR, SEQ, STATUS };
enum StatusBit { RDR_FULL = 0, TDR_FULL = 4, IDLE = 15 };

const char *omitted = "";

bool keeps(const char *wait) { return !std::strstr(omitted, wait); }

class Engine
{
public:
    explicit Engine(int number) : base(0xC0000 + 0x20 * number) {}

    fapi2::buffer<uint64_t> get(Register reg)
    {
        fapi2::buffer<uint64_t> data;
        fapi2::getScom(chip, base + reg, data);
        return data;
    }

    void put(Register reg, uint64_t value) { fapi2::putScom(chip, base + reg, value); }

    template <typename Condition> void await(const char *what, Condition holds)
    {
        // It gives up in time, so that a run with a wait left out still ends.
        for (int tries = 0; tries < 500 && keeps(what) && !holds(get(STATUS)); tries++)
            if (keeps("sleep"))
                fapi2::delay(1000000, 0);
    }

    void await(const char *what, StatusBit bit, bool wanted)
    {
        await(what, [=](fapi2::buffer<uint64_t> status) { return status.getBit(bit) == wanted; });
    }

    void start(uint64_t sequence, uint64_t counter, uint64_t command)
    {
        put(SEQ, sequence); /* seq */
        put(COUNTER, counter);
        put(TDR, command); /* start */
    }

    void send(uint64_t word)
    {
        await("tdr", TDR_FULL, false);
        put(TDR, word); /* send */
    }

    uint64_t receive()
    {
        await("rdr", RDR_FULL, true);
        return get(RDR); /* receive */
    }

    void finish() { await("idle", IDLE, true); }
    void setEcc(bool on) { put(CLOCK, get(CLOCK).writeBit<30>(!on)); }

    void restore()
    {
        put(COUNTER, 0);
        put(SEQ, 0x1134491000000000);
    }

private:
    fapi2::Target<fapi2::TARGET_TYPE_PROC_CHIP> chip;
    uint32_t base;
};

void write(Engine &spi, uint64_t address, const uint64_t *words, uint64_t count)
{
    spi.start(0x1131100000000000, 0, 6ULL << 56);
    spi.finish();
    spi.start(0x113438E210000000, (count - 1) << 32, 2ULL << 56 | address << 32);
    for (uint64_t i = 0; i < count; i++)
        spi.send(words[i]);
    spi.finish();
    for (bool busy = keeps("stored"); busy; spi.finish()) {
        spi.start(0x1131411000000000, 0, 5ULL << 56);
        busy = spi.receive() & 1;
    }
}

void read(Engine &spi, uint64_t address, uint64_t *words, uint64_t count)
{
    spi.start(0x113448E210000000, (count - 1) << 32 | 0xF00, 3ULL << 56 | address << 32);
    spi.send(0);
    for (uint64_t i = 0; i < count; i++)
        words[i] = spi.receive();
    spi.finish();
}

/// The TPM holds its answer back until it sends a byte with the lowest bit set.
uint32_t readTpm(Engine &spi, uint64_t address)
{
    spi.put(MM, 0xFF01FF00);
    spi.start(0x1134416244100000, 0, 0x83ULL << 56 | address << 32);
    spi.await("index", [](uint64_t status) { return (status >> 32 & 15) > 3; });
    uint32_t answer = uint32_t(spi.receive());
    spi.finish();
    return answer;
}

} // namespace

int main(int argc, char **argv)
{
    const uint64_t words[3] = {0x0011223344556677, 0x8899AABBCCDDEEFF, 42};
    uint64_t found[3];
    Engine seeprom(2), tpm(4);
    omitted = argc > 1 ? argv[1] : "";

    seeprom.put(CONFIG, 1ULL << 63);
    seeprom.setEcc(false);
    write(seeprom, 0x200, words, 3);
    read(seeprom, 0x200, found, 3);
    seeprom.setEcc(true);
    seeprom.restore();
    seeprom.put(CONFIG, seeprom.get(CONFIG).clearBit<0>());

    tpm.put(CLOCK, 0x0154000A00000000);
    std::printf("%d %08X\n", std::memcmp(words, found, sizeof words) == 0, readTpm(tpm, 0xD40F00));
    return 0;
}
