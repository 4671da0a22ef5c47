/* Drivers with one way of working, or one mistake, each. The first argument names the one to run. */
#define _POSIX_C_SOURCE 200809L
#include <inttypes.h>
#include <pthread.h>
#include <signal.h>
#include <spiseq.h>
#include <sys/wait.h>
#include <unistd.h>

enum { COUNTER = 1, CONFIG, CLOCK, MM, TDR, RDR, SEQ, STATUS };

#define RDR_FULL (1ULL << 63)
#define TDR_FULL (1ULL << 59)
#define IDLE (1ULL << 48)

static uint64_t base = 0xC0040;
static const char *argument;
static unsigned long polls;

static uint64_t get(int reg)
{
    uint64_t value;
    spiseq_getscom(base + reg, &value); /* get */
    return value;
}

static void put(int reg, uint64_t value)
{
    spiseq_putscom(base + reg, value); /* put */
}

static void await(uint64_t mask, uint64_t wanted)
{
    while ((get(STATUS) & mask) != wanted) /* await */
        ;
}

static uint64_t ask(uint64_t sequence, uint64_t command)
{
    uint64_t answer;
    put(SEQ, sequence);
    put(TDR, command); /* ask */
    await(RDR_FULL, RDR_FULL);
    answer = get(RDR);
    await(IDLE, IDLE);
    return answer;
}

static uint64_t read_word(uint64_t address)
{
    return ask(0x1134481000000000, 3ULL << 56 | address << 32); /* read_word */
}

static int is_busy(void)
{
    polls++;
    return ask(0x1131411000000000, 5ULL << 56) & 1;
}

static void write_word(uint64_t address, uint64_t word)
{
    put(SEQ, 0x1131100000000000);
    put(TDR, 6ULL << 56);
    await(IDLE, IDLE);
    put(SEQ, 0x1134381000000000);
    put(TDR, 2ULL << 56 | address << 32);
    await(TDR_FULL, 0);
    put(TDR, word); /* write_word */
    await(IDLE, IDLE);
}

static void begin(void)
{
    put(CLOCK, get(CLOCK) | 1ULL << 33);
}

static void restore(void)
{
    put(SEQ, 0x1134491000000000);
}

static void right(void)
{
    begin();
    write_word(0x100, 0x0123456789ABCDEF);
    while (is_busy())
        ;
    printf("%016" PRIX64 "\n", read_word(0x100));
    printf("polls %lu\n", polls);
    restore();
}

static void first_word(void)
{
    begin();
    printf("%016" PRIX64 "\n", read_word(0));
    restore();
}

static void no_write_wait(void)
{
    begin();
    write_word(0x100, 1);
    for (int i = 0; i < 40; i++)
        read_word(8 * i); /* too early */
    restore();
}

static void no_polling(void)
{
    begin();
    put(SEQ, 0x1134481000000000);
    put(TDR, 3ULL << 56);
    get(RDR); /* unpolled */
    spiseq_delay_ns(100000);
    get(RDR);
    restore();
}

static void unpaced(void)
{
    begin();
    put(SEQ, 0x113448E210000000); /* unpaced seq */
    put(COUNTER, 1ULL << 32);     /* unpaced counter */
    put(TDR, 3ULL << 56);
    for (int i = 0; i < 2; i++) {
        await(RDR_FULL, RDR_FULL);
        get(RDR);
    }
    await(IDLE, IDLE);
    put(COUNTER, 0);
    restore();
}

static void corrupt_word(void)
{
    static const uint8_t damaged[9] = {0x03};
    spiseq_poke(2, 0, damaged, sizeof damaged);
    printf("%016" PRIX64 "\n", ask(0x1134491000000000, 3ULL << 56));
}

static void bad_calls(void)
{
    uint64_t value = 0;
    uint32_t word = 0;
    uint8_t byte = 0;
    int error = spiseq_getscom(0x603FC00600240, &value);
    printf("%d %" PRIX64 "\n", error, value);
    printf("%d\n", spiseq_putscom(0xC00C0, 0));
    printf("%d\n", spiseq_putscom(0xC0049, 0));
    error = spiseq_getcfam(0x1400, &word);
    printf("%d %" PRIX32 "\n", error, word);
    printf("%d\n", spiseq_peek(2, 0x80000, &byte, 1));
    printf("%d\n", spiseq_poke(-1, 0, &byte, 1));
    printf("%d\n", spiseq_poke(2, 0, &byte, (size_t)-1));
    spiseq_delay_ns((uint64_t)-1);
}

/* The bridge's command needs the base 0x70000 too. */
static void bad_bridge_command(void)
{
    spiseq_putcfam(0x1C08, 0x70048);
    spiseq_putcfam(0x1C08, 0x48); /* no base */
}

static void spin_on_clock(void)
{
    uint64_t start, waited;
    begin();
    write_word(0, 1);
    start = spiseq_now_ns();
    while ((waited = spiseq_now_ns() - start) < 5000000)
        ;
    printf("%" PRIu64 " %" PRIu64 "\n", waited / 100000, read_word(0));
    restore();
}

static void port_mux(void)
{
    uint64_t mux;
    uint32_t word;
    spiseq_putscom(0x50128, 0x20000000ULL << 32);
    spiseq_getscom(0x50018, &mux);
    spiseq_getcfam(0x2860, &word);
    printf("%016" PRIX64 " %08" PRIX32 "\n", mux, word);
    base = 0x70040;
    first_word();
}

/* The argument is the time-out in microseconds. */
static void write_time_out(void)
{
    uint64_t start, limit = 1000 * strtoull(argument, NULL, 10);
    int busy;
    begin();
    write_word(0, 0);
    start = spiseq_now_ns();
    while ((busy = is_busy()) && spiseq_now_ns() - start < limit)
        ;
    printf("%s %" PRIu64 "\n", busy ? "timeout" : "ready", (spiseq_now_ns() - start) / 1000);
    restore();
}

/* It gives the sequence one word of the two that it needs. */
static void starve(void)
{
    put(SEQ, 0x1134381000000000); /* starved seq */
    put(TDR, 2ULL << 56);
}

static void hang_with_time_out(void)
{
    uint64_t start = spiseq_now_ns();
    starve();
    while (!(get(STATUS) & IDLE) && spiseq_now_ns() - start < 10000000000)
        ;
    printf("timeout\n");
}

static void hang(void)
{
    starve();
    await(IDLE, IDLE);
}

static void never_started(void)
{
    for (int i = 0; i < 1000 && !(get(STATUS) & RDR_FULL); i++)
        ;
}

static void never_enabled(void)
{
    begin();
    for (int i = 0; i < 2000 && !(ask(0x1131411000000000, 5ULL << 56) & 2); i++)
        ;
    restore();
}

/* Its loop waits for an answer that never comes. The argument is the time-out in microseconds. */
static void no_match(void)
{
    uint64_t clock, start = spiseq_now_ns(), limit = 1000 * strtoull(argument, NULL, 10);
    begin();
    put(MM, 0xFF77FF00);
    put(SEQ, 0x1131416210000000);
    put(TDR, 5ULL << 56);
    while (!(get(STATUS) & IDLE) && spiseq_now_ns() - start < limit)
        ;
    clock = get(CLOCK);
    put(CLOCK, clock | 0x5ULL << 36);
    put(CLOCK, clock | 0xAULL << 36);
    if (get(STATUS) & RDR_FULL)
        get(RDR);
    put(MM, 0);
    restore();
}

/* Its last calls are predicted, so they have not been sent when it dies. */
static void crash(void)
{
    no_write_wait();
    for (int i = 0; i < 100; i++)
        spiseq_delay_ns(1000000); /* before the crash */
    raise(SIGSEGV);
}

static void fail(void)
{
    get(STATUS);
    exit(3);
}

static void sleep_forever(void)
{
    right();
    printf("asleep %ld\n", (long)getpid());
    fflush(stdout);
    if (argument)
        signal(SIGINT, SIG_IGN);
    for (;;)
        pause();
}

#include "processes.inc"

#define SCENARIO(name) {#name, name}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } scenarios[] = {
        SCENARIO(right),        SCENARIO(first_word),    SCENARIO(no_write_wait),
        SCENARIO(no_polling),   SCENARIO(unpaced),       SCENARIO(corrupt_word),
        SCENARIO(bad_calls),    SCENARIO(port_mux),      SCENARIO(write_time_out),
        SCENARIO(hang),         SCENARIO(never_started), SCENARIO(hang_with_time_out),
        SCENARIO(no_match),     SCENARIO(never_enabled), SCENARIO(crash),
        SCENARIO(fail),         SCENARIO(sleep_forever), SCENARIO(fork_in_turn),
        SCENARIO(fork_at_once), SCENARIO(leave_child),   SCENARIO(rubbish),
        SCENARIO(threads),      SCENARIO(spin_on_clock), SCENARIO(bad_bridge_command),
    };
    argument = argc > 2 ? argv[2] : NULL;
    for (size_t i = 0; argc > 1 && i < sizeof scenarios / sizeof scenarios[0]; i++) {
        if (strcmp(argv[1], scenarios[i].name) == 0) {
            scenarios[i].run(); /* main */
            return 0;
        }
    }
    return 64;
}
