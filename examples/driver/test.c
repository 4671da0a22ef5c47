/* An ordinary test: it stores a record, and checks that the record's header reads back. */
#include <stdio.h>
#include <string.h>

#include "seeprom.h"

#define RECORD_ADDRESS 0x1F0
#define HEADER_BYTES 16

int main(void)
{
    static const uint8_t record[32] = "PN 0000001      SN EXAMPLE00001";
    uint8_t header[HEADER_BYTES];

    int error = seeprom_init();
    if (!error)
        error = seeprom_write(RECORD_ADDRESS, record, sizeof record);
    if (!error)
        error = seeprom_read(RECORD_ADDRESS, header, sizeof header);
    if (error || memcmp(header, record, sizeof header) != 0) {
        printf("FAILED, with error %d\n", error);
        return 1;
    }
    printf("The header reads back.\n");
    return 0;
}
