/* In place of the real <spiseq.h>: each access is one qtest line out on descriptor 3, and one in on 4. */
#include <inttypes.h>
#include <stdio.h>

#define XSCOM(address) (UINT64_C(0x000603FC00000000) + 8 * (address))

static FILE *requests, *answers;

static int ask(const char *format, uint64_t address, uint64_t written, uint64_t *value)
{
    char answer[64];
    if (!requests) {
        requests = fdopen(3, "w");
        answers = fdopen(4, "r");
    }
    fprintf(requests, format, XSCOM(address), written);
    if (fflush(requests) || !fgets(answer, sizeof answer, answers) || answer[0] != 'O')
        return 1;
    return value && sscanf(answer, "OK %" SCNx64, value) != 1;
}

#define spiseq_getscom(address, value) ask("readq 0x%" PRIx64 "\n", address, 0, value)
#define spiseq_putscom(address, value) ask("writeq 0x%" PRIx64 " 0x%" PRIx64 "\n", address, value, NULL)
/* Reading the clock would cost a line too, so here it stands still. */
#define spiseq_now_ns() UINT64_C(0)
