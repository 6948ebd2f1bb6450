/* Runs radio.c on a block timer, as a real radio does, behind a new Linux pseudo-terminal. It runs until stopped. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "world.h"

enum { BLOCK_NS = 10000000, SECOND_NS = 1000000000 };

/* Prints the name that the controller is to open. */
static int make_port(void)
{
    struct termios mode;
    int port = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (port < 0 || grantpt(port) != 0 || unlockpt(port) != 0 || tcgetattr(port, &mode) != 0) {
        perror("error: no pseudo-terminal");
        exit(1);
    }

    cfmakeraw(&mode);
    tcsetattr(port, TCSANOW, &mode);
    printf("%s\n", ptsname(port));
    fflush(stdout);
    return port;
}

static void wait_for_next_block(struct timespec *start)
{
    start->tv_nsec += BLOCK_NS;
    start->tv_sec += start->tv_nsec / SECOND_NS;
    start->tv_nsec %= SECOND_NS;
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, start, NULL);
}

int main(int count, char **words)
{
    long version = count == 2 ? strtol(words[1], NULL, 10) : 0;
    if (version < 1 || version > 3) {
        fprintf(stderr, "usage: live 1|2|3\n");
        return 2;
    }

    radio self;
    world_init(&self, (uint8_t)version);
    int port = make_port();
    struct timespec block_start;
    clock_gettime(CLOCK_MONOTONIC, &block_start);
    for (;;) {
        uint8_t byte;
        while (read(port, &byte, 1) == 1) {
            radio_receive(&self, byte);
        }

        /* As on a UART, a report that nobody takes is lost. */
        uint8_t report[RADIO_REPORT_BYTES];
        world_play_block(&self, report);
        if (write(port, report, sizeof report) != sizeof report) {
            tcflush(port, TCOFLUSH);
        }

        wait_for_next_block(&block_start);
    }
}
