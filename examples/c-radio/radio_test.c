/* Holds radio.c to the example frames and the rules of docs/protocol.md. */
#undef NDEBUG
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "radio.h"

static const char *const REPORTS[] = {
    "A5 11 E8 03 E7 03 62 4E 32 63 BE 33 12 3F AE EF",
    "A5 21 E8 03 01 84 62 4E 32 63 BE 33 12 03 EE 61",
    "A5 31 E8 03 01 03 62 4E 32 63 BE 33 CA 08 23 39",
};
static const char *const SCHEDULES[] = {
    "A5 19 E8 03 02 00 0E 00 06 00 C0 C4 51 01 40 20 E5 00 36 02 00 01 6A 44 0E 08 98 D9 70 F7 FC 57",
    "A5 29 E8 03 02 00 C0 C4 51 01 40 20 E5 00 0E 08 98 D9 36 02 00 41 29 BB 06 40 6A 44 E9 D1 F2 1C",
    "A5 39 E8 03 02 00 40 42 0F 00 D8 B8 05 00 0D 08 CC 8C D3 00 00 C5 4B 9F 07 40 00 47 EC 67 E9 B6",
};
static const char STOP[] =
    "A5 19 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 21 03 8E 2C";

enum { SEQUENCE_AT = 2, LIFETIME_AT = 4, LAST_COMMAND_CRC_AT = 28, FRAME_CRC_AT = 30 };

static radio self;
static uint8_t frame[RADIO_SCHEDULE_BYTES];

static void load(const char *hex)
{
    char *rest = (char *)hex;
    for (int i = 0; *rest; i++) {
        frame[i] = (uint8_t)strtol(rest, &rest, 16);
    }
}

static void put(int at, uint16_t value)
{
    frame[at] = (uint8_t)value;
    frame[at + 1] = (uint8_t)(value >> 8);
}

static void receive(int bytes)
{
    for (int i = 0; i < bytes; i++) {
        radio_receive(&self, frame[i]);
    }
}

static void receive_with(int at, uint16_t value)
{
    put(at, value);
    put(FRAME_CRC_AT, radio_crc(frame, FRAME_CRC_AT));
    receive(RADIO_SCHEDULE_BYTES);
}

static void start(uint8_t version, uint16_t block)
{
    radio_init(&self, (radio_config){ version, .tags = 3, .subframes = 20, .max_uw = 30e6, .average_uw = 20e6 });
    self.config.modulations = 1 << RADIO_QAM16;
    self.config.relay_max_bits = 8;
    self.block = block;
    load(SCHEDULES[version - 1]);
}

static void test_the_example_report(uint8_t version)
{
    uint8_t report[RADIO_REPORT_BYTES];
    start(version, 999);
    receive_with(SEQUENCE_AT, 999);
    radio_note_gains(&self, 2, 25394, 13246, 2);
    radio_note_outcome(&self, 1, true, version == 1 ? 0 : 3);
    radio_note_loss(&self, 1, version == 3 ? RADIO_LOST_AT_RECEIVER : RADIO_NO_DATA, 3);
    radio_begin_block(&self);
    radio_report(&self, 20066, report);
    load(REPORTS[version - 1]);
    assert(memcmp(report, frame, sizeof report) == 0);
}

static void test_the_example_schedule_is_found_after_damage_and_expires(uint8_t version)
{
    start(version, 999);
    assert(!radio_begin_block(&self));
    receive(9);
    receive(RADIO_SCHEDULE_BYTES);
    const radio_schedule *got = radio_begin_block(&self);
    assert(got && got->tag == 2);
    if (version < 3) {
        assert(got->carrier_subframes == 14 && got->relay_subframes == 6);
        assert(got->carrier_uw == 22136000 && got->relay_uw == 15016000 && got->payload_bits == 566);
    } else {
        assert(got->carrier_subframes == 13 && got->relay_uw == 375000 && got->payload_bits == 211);
        assert(got->modulation == RADIO_QAM16 && got->code_rate == 5 && got->is_layered);
    }
    assert(radio_begin_block(&self));
    assert(!radio_begin_block(&self));
}

static void test_a_damaged_command_and_a_late_schedule_are_dropped(uint8_t version)
{
    start(version, 1000);
    receive_with(LAST_COMMAND_CRC_AT, 0);
    assert(!radio_begin_block(&self));
    start(version, 1002);
    receive(RADIO_SCHEDULE_BYTES);
    assert(!self.holds_schedule);
}

static void test_a_stop_and_a_broken_limit_silence_it(uint8_t version)
{
    start(version, 1000);
    receive(RADIO_SCHEDULE_BYTES);
    self.config.average_uw = version < 3 ? 19999900 : 781000;
    receive(RADIO_SCHEDULE_BYTES);
    assert(!radio_begin_block(&self) && self.limits_broken == 1);
    start(version, 1000);
    receive(RADIO_SCHEDULE_BYTES);
    load(STOP);
    receive(RADIO_SCHEDULE_BYTES);
    assert(!radio_begin_block(&self));
}

static void test_only_an_older_schedule_is_dropped_across_the_wrap(uint8_t version)
{
    start(version, 0);
    receive_with(SEQUENCE_AT, 0);
    receive_with(LIFETIME_AT, 9);
    receive_with(SEQUENCE_AT, 65535);
    const radio_schedule *got = radio_begin_block(&self);
    assert(got && got->sequence == 0 && got->lifetime == 9);
}

static void test_what_the_modem_lacks_silences_it(void)
{
    start(3, 1000);
    self.config.modulations = 1 << RADIO_QPSK;
    receive(RADIO_SCHEDULE_BYTES);
    assert(self.limits_broken == 1);
    start(3, 1000);
    self.config.relay_max_bits = 6;
    receive(RADIO_SCHEDULE_BYTES);
    assert(self.limits_broken == 1);
}

int main(void)
{
    for (uint8_t version = 1; version <= 3; version++) {
        test_the_example_report(version);
        test_the_example_schedule_is_found_after_damage_and_expires(version);
        test_a_damaged_command_and_a_late_schedule_are_dropped(version);
        test_a_stop_and_a_broken_limit_silence_it(version);
        test_only_an_older_schedule_is_dropped_across_the_wrap(version);
    }
    test_what_the_modem_lacks_silences_it();
    puts("the example frames and the rules hold");
    return 0;
}
