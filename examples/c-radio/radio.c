/* The rules are numbered as in docs/protocol.md. */
#include "radio.h"

#include <string.h>

enum { SYNC = 0xA5, REPORT_1 = 0x11, SCHEDULE_1 = 0x19, REPORT_2 = 0x21, SCHEDULE_2 = 0x29 };
enum { REPORT_3 = 0x31, SCHEDULE_3 = 0x39, DELIVERED = 1, CODE_RATES = 7 };
enum { SUBFRAMES_MASK = 0x3FF, TAG_SHIFT = 10, PROBE_MARK = 0x8000, MAX_AGE = 255, MAX_OUTCOME_AGE = 127 };

static uint16_t get16(const uint8_t *at) { return (uint16_t)(at[0] | (uint16_t)at[1] << 8); }

static uint32_t get24(const uint8_t *at) { return get16(at) | (uint32_t)at[2] << 16; }

static uint32_t get32(const uint8_t *at) { return get24(at) | (uint32_t)at[3] << 24; }

static void put16(uint8_t *at, uint16_t value)
{
    at[0] = (uint8_t)value;
    at[1] = (uint8_t)(value >> 8);
}

uint16_t radio_crc(const uint8_t *bytes, int count)
{
    uint16_t crc = 0xFFFF;
    for (int i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = (uint16_t)((crc >> 1) ^ (crc & 1 ? 0x8408 : 0));
        }
    }
    return crc;
}

static bool crc_follows(const uint8_t *bytes, int count) { return radio_crc(bytes, count) == get16(bytes + count); }

static bool is_older(uint16_t a, uint16_t b) { return (uint16_t)(a - b) >= 0x8000; }

static uint16_t age_of(const radio *self, const radio_schedule *schedule)
{
    return (uint16_t)(self->block - schedule->sequence);
}

/* Rule 1. */
void radio_init(radio *self, radio_config config)
{
    *self = (radio){ .config = config, .block = 0xFFFF };
}

static bool read_version_1(const uint8_t *frame, radio_schedule *schedule)
{
    uint16_t addressing = get16(frame + 24);
    schedule->carrier_subframes = get16(frame + 6);
    schedule->relay_subframes = get16(frame + 8);
    schedule->carrier_uw = get32(frame + 10);
    schedule->relay_uw = get32(frame + 14);
    schedule->mapping_scale = get16(frame + 22);
    schedule->tag = (uint8_t)(addressing >> TAG_SHIFT);
    schedule->beta = get16(frame + 26);
    schedule->tag_command_bytes = 6;
    memcpy(schedule->command, frame + 24, 6);
    return crc_follows(frame + 24, 4) && (addressing & SUBFRAMES_MASK) == schedule->carrier_subframes;
}

static bool read_version_2(const uint8_t *frame, radio_schedule *schedule)
{
    uint16_t addressing = get16(frame + 14);
    bool is_probe = addressing & PROBE_MARK;
    schedule->carrier_uw = get32(frame + 6);
    schedule->relay_uw = get32(frame + 10);
    schedule->carrier_subframes = addressing & SUBFRAMES_MASK;
    schedule->tag = (uint8_t)((addressing & ~PROBE_MARK) >> TAG_SHIFT);
    schedule->beta = get16(frame + 16);
    schedule->relay_subframes = get16(frame + 24) & SUBFRAMES_MASK;
    schedule->mapping_scale = get16(frame + 26);
    schedule->tag_command_bytes = 10;
    memcpy(schedule->command, frame + 14, 16);
    return crc_follows(frame + 14, 8) && crc_follows(frame + 14, 14) && is_probe == (schedule->payload_bits == 0);
}

static bool read_version_3(const uint8_t *frame, radio_schedule *schedule)
{
    schedule->code_rate = frame[21] & 0x0F;
    schedule->modulation = (frame[21] >> 4) & 0x07;
    schedule->is_layered = frame[21] & 0x80;
    return read_version_2(frame, schedule);
}

/* Rule 2. */
static bool read_schedule(const uint8_t *frame, radio_schedule *schedule)
{
    *schedule = (radio_schedule){
        .sequence = get16(frame + 2),
        .lifetime = get16(frame + 4),
        .payload_bits = get24(frame + 18),
    };
    return (frame[1] == SCHEDULE_1 && read_version_1(frame, schedule))
        || (frame[1] == SCHEDULE_2 && read_version_2(frame, schedule))
        || (frame[1] == SCHEDULE_3 && read_version_3(frame, schedule));
}

static bool modem_sends(const radio_config *limits, const radio_schedule *schedule)
{
    static const uint8_t CODED_BITS[] = { 0, 1, 1, 2, 4 };
    static const uint16_t MAX_BETA[] = { RADIO_UNIT, RADIO_UNIT / 2, RADIO_UNIT, RADIO_UNIT, RADIO_UNIT * 5L / 9 };
    uint8_t modulation = schedule->modulation;
    if (modulation > RADIO_QAM16 || !((limits->modulations >> modulation) & 1)) {
        return false;
    }

    int n = schedule->relay_subframes;
    bool has_layers = schedule->is_layered && schedule->relay_uw > 0 && n > 0;
    int layers = has_layers ? (schedule->carrier_subframes + n - 1) / n : 0;
    return schedule->code_rate < CODE_RATES
        && schedule->beta <= MAX_BETA[modulation]
        && layers * CODED_BITS[modulation] <= limits->relay_max_bits;
}

/* The protocol allows one part in a million over a limit on power. */
static bool is_within(uint64_t uw, uint64_t limit_uw) { return uw <= limit_uw + limit_uw / 1000000; }

static bool keeps_limits(const radio_config *limits, const radio_schedule *schedule)
{
    uint64_t m = schedule->carrier_subframes;
    uint64_t n = schedule->relay_subframes;
    return m + n == limits->subframes
        && is_within(schedule->carrier_uw, limits->max_uw)
        && is_within(schedule->relay_uw, limits->max_uw)
        && is_within(m * schedule->carrier_uw + n * schedule->relay_uw, (m + n) * limits->average_uw)
        && m * schedule->mapping_scale * schedule->mapping_scale <= (uint64_t)RADIO_UNIT * RADIO_UNIT
        && schedule->tag < limits->tags
        && (limits->version < 3 || schedule->payload_bits == 0 || modem_sends(limits, schedule));
}

/* Rules 3, 4 and 5. */
static void obey(radio *self, const radio_schedule *schedule)
{
    bool is_stale = age_of(self, schedule) >= schedule->lifetime
        || (self->holds_schedule && is_older(schedule->sequence, self->held.sequence));
    if (schedule->carrier_subframes == 0) {
        self->holds_schedule = false;
    } else if (!keeps_limits(&self->config, schedule)) {
        self->holds_schedule = false;
        self->limits_broken++;
    } else if (!is_stale) {
        self->held = *schedule;
        self->holds_schedule = true;
    }
}

bool radio_receive(radio *self, uint8_t byte)
{
    self->received[self->received_bytes++] = byte;
    if (self->received_bytes < RADIO_SCHEDULE_BYTES) {
        return false;
    }

    if (self->received[0] != SYNC || !crc_follows(self->received, RADIO_SCHEDULE_BYTES - 2)) {
        memmove(self->received, self->received + 1, --self->received_bytes);
        return false;
    }

    radio_schedule schedule;
    self->received_bytes = 0;
    if (!read_schedule(self->received, &schedule)) {
        return false;
    }

    /* Rule 3: of another version, only a stop counts. */
    if (self->received[1] >> 4 != self->config.version && schedule.carrier_subframes > 0) {
        return false;
    }

    obey(self, &schedule);
    return schedule.sequence == self->block;
}

static void age_feedback(radio *self)
{
    for (radio_gains *gains = self->gains; gains < self->gains + self->config.tags; gains++) {
        bool is_news = gains->cascade_loss || gains->relay_loss;
        if (!is_news || ++gains->age > MAX_AGE) {
            *gains = (radio_gains){ 0 };
        }
    }

    if (self->outcome && ++self->outcome_age > MAX_OUTCOME_AGE) {
        self->outcome = self->outcome_age = 0;
    }
}

const radio_schedule *radio_begin_block(radio *self)
{
    self->block++;
    age_feedback(self);

    /* Rule 6. */
    if (age_of(self, &self->held) > self->held.lifetime) {
        self->holds_schedule = false;
    }

    /* A copy, so that a schedule which arrives within the block cannot change it. */
    self->is_on_air = self->holds_schedule;
    if (self->is_on_air) {
        self->on_air = self->held;
    }
    return self->is_on_air ? &self->on_air : NULL;
}

void radio_note_gains(radio *self, uint8_t tag, uint16_t cascade_loss, uint16_t relay_loss, uint8_t age)
{
    if (tag < self->config.tags) {
        self->gains[tag] = (radio_gains){ cascade_loss, relay_loss, age };
    }
}

static void note(radio *self, uint8_t tag, uint8_t outcome, uint8_t age)
{
    if (tag < self->config.tags && age <= MAX_OUTCOME_AGE) {
        self->outcome_tag = tag;
        self->outcome = outcome;
        self->outcome_age = age;
    }
}

void radio_note_outcome(radio *self, uint8_t tag, bool delivered, uint8_t age)
{
    note(self, tag, delivered ? DELIVERED : RADIO_LOST, age);
}

void radio_note_loss(radio *self, uint8_t tag, radio_loss why, uint8_t age)
{
    /* Versions 1 and 2 give no outcome for a block that the link is not to blame for. */
    if (self->config.version >= 3 || (why != RADIO_NO_DATA && why != RADIO_POWER_LOST)) {
        note(self, tag, (uint8_t)why, age);
    }
}

static void write_version_1(const radio *self, uint8_t *frame)
{
    bool is_judged = self->outcome_age == 1;
    frame[1] = REPORT_1;
    put16(frame + 4, self->is_on_air ? self->on_air.sequence : 0);
    frame[13] = (uint8_t)((get16(frame + 6) ? 0x01 : 0)
        | (get16(frame + 8) ? 0x02 : 0)
        | (get16(frame + 10) ? 0x04 : 0)
        | (self->is_on_air ? 0x08 : 0)
        | (is_judged ? 0x10 : 0)
        | (is_judged && self->outcome == DELIVERED ? 0x20 : 0));
}

static uint8_t age_on_air(const radio *self)
{
    uint16_t age = self->is_on_air ? age_of(self, &self->on_air) : 0;
    return (uint8_t)(age < MAX_AGE ? age : MAX_AGE);
}

static void write_version_2(const radio *self, uint8_t *frame)
{
    frame[1] = REPORT_2;
    frame[4] = age_on_air(self);
    frame[5] = (uint8_t)(self->outcome_age | (self->outcome_age && self->outcome == DELIVERED ? 0x80 : 0));
    frame[13] = (uint8_t)self->gains[self->on_air.tag].age;
}

static void write_version_3(const radio *self, uint8_t *frame)
{
    unsigned outcome = (unsigned)(self->outcome_tag << 3 | self->outcome << 6) | (unsigned)self->outcome_age << 9;
    frame[1] = REPORT_3;
    frame[4] = age_on_air(self);
    frame[5] = (uint8_t)self->gains[self->on_air.tag].age;
    put16(frame + 12, (uint16_t)(self->on_air.tag | (self->outcome_age ? outcome : 0)));
}

/* Rule 7. */
void radio_report(const radio *self, uint16_t round_trip_loss, uint8_t frame[RADIO_REPORT_BYTES])
{
    const radio_gains *gains = &self->gains[self->on_air.tag];
    frame[0] = SYNC;
    put16(frame + 2, self->block);
    put16(frame + 6, self->is_on_air ? round_trip_loss : 0);
    put16(frame + 8, gains->cascade_loss);
    put16(frame + 10, gains->relay_loss);
    frame[12] = (uint8_t)(self->on_air.tag | (self->outcome_age ? self->outcome_tag << 4 : 0));
    if (self->config.version == 1) {
        write_version_1(self, frame);
    } else if (self->config.version == 2) {
        write_version_2(self, frame);
    } else {
        write_version_3(self, frame);
    }
    put16(frame + 14, radio_crc(frame, RADIO_REPORT_BYTES - 2));
}
