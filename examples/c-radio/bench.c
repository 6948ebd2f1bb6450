/* Drives radio.c against a controller on a POSIX serial port, and counts what is delivered. */
#define _DEFAULT_SOURCE
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#include "world.h"

enum { ANSWER_TIMEOUT_MS = 30000 };

static void fail(int code, const char *place, const char *cause)
{
    fprintf(stderr, "error: %s: %s\n", place, cause);
    exit(code);
}

/* It keeps the rate that the port has. */
static int open_port(const char *name)
{
    struct termios mode;
    int port = open(name, O_RDWR | O_NOCTTY);
    if (port < 0 || tcgetattr(port, &mode) != 0) {
        fail(2, name, "cannot be opened as a serial port");
    }

    cfmakeraw(&mode);
    tcsetattr(port, TCSAFLUSH, &mode);
    return port;
}

/* A real radio goes on at its block timer. Waiting instead makes a run independent of the PC's speed. */
static void exchange(radio *self, int port, const uint8_t *report)
{
    if (write(port, report, RADIO_REPORT_BYTES) != RADIO_REPORT_BYTES) {
        fail(1, "port", "the line has closed");
    }

    struct pollfd line = { .fd = port, .events = POLLIN };
    uint8_t byte = 0;
    do {
        if (poll(&line, 1, ANSWER_TIMEOUT_MS) != 1 || read(port, &byte, 1) != 1) {
            fail(1, "port", "the controller does not answer");
        }
    } while (!radio_receive(self, byte));
}

/* Returns how many blocks were delivered. */
static long play(radio *self, int port, long blocks)
{
    long delivered = 0;
    for (long block = 0; block < blocks; block++) {
        uint8_t report[RADIO_REPORT_BYTES];
        delivered += world_play_block(self, report);
        exchange(self, port, report);
    }
    return delivered;
}

int main(int count, char **words)
{
    long version = count == 4 ? strtol(words[2], NULL, 10) : 0;
    long blocks = count == 4 ? strtol(words[3], NULL, 10) : 0;
    if (version < 1 || version > 3 || blocks < 1) {
        fail(2, "usage", "bench PORT 1|2|3 BLOCKS");
    }

    radio self;
    world_init(&self, (uint8_t)version);
    long delivered = play(&self, open_port(words[1]), blocks);
    printf("version %ld: %ld of %ld blocks delivered, ", version, delivered, blocks);
    printf("%lu limits broken\n", (unsigned long)self.limits_broken);
    return self.limits_broken == 0 && delivered >= 0.9 * (double)blocks ? 0 : 1;
}
