# `make check` builds the test, and runs it on the simulator.
SPISEQ ?= spiseq
CFLAGS ?= -g -O1 -std=c99 -Wall -Wextra

test: seeprom.c test.c seeprom.h
	$(CC) $(CFLAGS) seeprom.c test.c $$($(SPISEQ) drive --cflags) -o $@

check: test
	$(SPISEQ) drive --strict -- $(RUNNER) ./test

clean:
	rm -f test

.PHONY: check clean
