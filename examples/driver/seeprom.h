/* A small driver for the SEEPROM on engine 2 of the Power10 SPI controller. */
#ifndef SEEPROM_H
#define SEEPROM_H

#include <stddef.h>
#include <stdint.h>

/* Each function gives 0, or one of these. Addresses and lengths are multiples of 8. */
enum { SEEPROM_BAD_ARGUMENT = -1, SEEPROM_BUS_ERROR = -2, SEEPROM_TIMEOUT = -3 };

int seeprom_init(void);
int seeprom_read(uint32_t address, uint8_t *bytes, size_t length);
int seeprom_write(uint32_t address, const uint8_t *bytes, size_t length);

#endif
