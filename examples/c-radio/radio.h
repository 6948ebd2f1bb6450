/* The radio's side of docs/protocol.md, in versions 1 to 3. C99, with no allocation, I/O or floating point. */
#ifndef RELAYBC_RADIO_H
#define RELAYBC_RADIO_H

#include <stdbool.h>
#include <stdint.h>

enum { RADIO_REPORT_BYTES = 16, RADIO_SCHEDULE_BYTES = 32, RADIO_MAX_TAGS = 8, RADIO_UNIT = 65535 };

/* These two are version 3's. RADIO_NO_MODEM is the modulation of a profile that has no modem. */
typedef enum { RADIO_NO_MODEM, RADIO_OOK, RADIO_BPSK, RADIO_QPSK, RADIO_QAM16 } radio_modulation;
typedef enum { RADIO_LOST_AT_HAP = 2, RADIO_LOST_AT_RECEIVER, RADIO_NO_DATA, RADIO_POWER_LOST, RADIO_LOST } radio_loss;

typedef struct {
    uint8_t version;     /* Of the reports: 1, 2 or 3. */
    uint8_t tags;        /* At most RADIO_MAX_TAGS. */
    uint16_t subframes;  /* L */
    uint32_t max_uw;     /* Pmax */
    uint32_t average_uw; /* P */

    /* For version 3. */
    uint8_t modulations;    /* A sum of 1 << radio_modulation. */
    uint8_t relay_max_bits; /* In a layered sample: 8 for 256-QAM. */
} radio_config;

typedef struct {
    uint16_t sequence, lifetime;
    uint16_t carrier_subframes, relay_subframes; /* M and N */
    uint32_t carrier_uw, relay_uw;               /* P0 and P1 */
    uint32_t payload_bits;                       /* Zero in a probe. */
    uint16_t beta, mapping_scale;                /* In 1/RADIO_UNIT. */
    uint8_t tag;
    uint8_t modulation, code_rate; /* Only version 3 has these two, and the mapping. */
    bool is_layered;

    /* To pass on. The tag's command is the first tag_command_bytes. From version 2 the receiver's is all of it. */
    uint8_t command[16];
    uint8_t tag_command_bytes;
} radio_schedule;

typedef struct {
    uint16_t cascade_loss, relay_loss, age;
} radio_gains;

typedef struct {
    radio_config config;
    uint16_t block; /* k */
    uint32_t limits_broken;

    uint8_t received[RADIO_SCHEDULE_BYTES];
    uint8_t received_bytes;
    bool holds_schedule, is_on_air;
    radio_schedule held, on_air;
    radio_gains gains[RADIO_MAX_TAGS];
    uint8_t outcome_age, outcome_tag, outcome; /* As version 3 sends them. An outcome of 0 is none. */
} radio;

void radio_init(radio *self, radio_config config);

/* Takes a byte from the UART. Returns whether it ended a sound schedule for the last report, obeyed or not. */
bool radio_receive(radio *self, uint8_t byte);

/* Call at the start of every block. Returns what to send in it, or NULL for silence. */
const radio_schedule *radio_begin_block(radio *self);

/* Feedback about the block that began `age` blocks before this one. Losses are in 1/256 dB, and 0 is none. */
void radio_note_gains(radio *self, uint8_t tag, uint16_t cascade_loss, uint16_t relay_loss, uint8_t age);
void radio_note_outcome(radio *self, uint8_t tag, bool delivered, uint8_t age);

/* In place of radio_note_outcome, if you know why a block was not delivered. */
void radio_note_loss(radio *self, uint8_t tag, radio_loss why, uint8_t age);

/* Call once in every block, and send the frame. The loss is 0 if the tag's pilot was not heard. */
void radio_report(const radio *self, uint16_t round_trip_loss, uint8_t frame[RADIO_REPORT_BYTES]);

uint16_t radio_crc(const uint8_t *bytes, int count);

#endif
