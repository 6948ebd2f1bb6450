#include "world.h"

#include <math.h>

/* These are boards/esp32.toml's. The made-up tag has its ideal code, and the modulations of esp32-modem too. */
static const radio_config ESP32 = {
    .tags = 1,
    .subframes = 20,
    .max_uw = 1000000,
    .average_uw = 800000,
    .modulations = 1 << RADIO_NO_MODEM | 1 << RADIO_BPSK | 1 << RADIO_QPSK | 1 << RADIO_QAM16,
    .relay_max_bits = 8,
};
static const double SYMBOLS_PER_SUBFRAME = 5;
static const double NOISE_W = 1e-10;
static const double TAG_INPUT_W = 10e-6 / 0.35;

/* g, d and r. */
static const double RADIO_TO_TAG = 1.5e-4;
static const double TAG_TO_RECEIVER = 2e-7;
static const double RADIO_TO_RECEIVER = 8.5e-7;

static uint16_t loss_of(double gain) { return (uint16_t)fmin(ceil(-2560 * log10(gain)), 65535); }

static double beta_of(const radio_schedule *schedule) { return (double)schedule->beta / RADIO_UNIT; }

static bool tag_has_power(const radio_schedule *schedule)
{
    return (1 - beta_of(schedule)) * 1e-6 * schedule->carrier_uw * RADIO_TO_TAG >= TAG_INPUT_W;
}

static double reflected_snr(const radio_schedule *schedule)
{
    return beta_of(schedule) * 1e-6 * schedule->carrier_uw * RADIO_TO_TAG / NOISE_W;
}

static bool radio_decodes(const radio_schedule *schedule)
{
    double symbols = SYMBOLS_PER_SUBFRAME * schedule->carrier_subframes;
    return schedule->payload_bits <= symbols * log2(1 + reflected_snr(schedule) * RADIO_TO_TAG);
}

/* By Shannon's bound: either the receiver decodes the tag alone, or the radio does and its relay makes up the rest. */
static bool is_delivered(const radio_schedule *schedule)
{
    double m = schedule->carrier_subframes;
    double n = schedule->relay_subframes;
    double direct_snr = reflected_snr(schedule) * TAG_TO_RECEIVER;
    double relay_snr = fmax(m, n) / m * 1e-6 * schedule->relay_uw * RADIO_TO_RECEIVER / NOISE_W;
    double direct = m * log2(1 + direct_snr);
    double combined = direct + fmin(m, n) * log2(1 + relay_snr / (1 + direct_snr));
    return schedule->payload_bits <= SYMBOLS_PER_SUBFRAME * (radio_decodes(schedule) ? combined : direct);
}

void world_init(radio *self, uint8_t version)
{
    radio_config config = ESP32;
    config.version = version;
    radio_init(self, config);
}

bool world_play_block(radio *self, uint8_t report[RADIO_REPORT_BYTES])
{
    const radio_schedule *schedule = radio_begin_block(self);
    bool is_heard = schedule && tag_has_power(schedule);
    radio_report(self, is_heard ? loss_of(RADIO_TO_TAG * RADIO_TO_TAG) : 0, report);

    /* The receiver's feedback comes as the block ends, so the next report has it. */
    if (schedule) {
        uint16_t cascade_loss = is_heard ? loss_of(RADIO_TO_TAG * TAG_TO_RECEIVER) : 0;
        radio_note_gains(self, schedule->tag, cascade_loss, loss_of(RADIO_TO_RECEIVER), 0);
    }

    if (!is_heard || schedule->payload_bits == 0) {
        return false;
    }

    if (is_delivered(schedule)) {
        radio_note_outcome(self, schedule->tag, true, 0);
        return true;
    }

    bool failed_to_relay = schedule->relay_uw > 0 && !radio_decodes(schedule);
    radio_note_loss(self, schedule->tag, failed_to_relay ? RADIO_LOST_AT_HAP : RADIO_LOST_AT_RECEIVER, 0);
    return false;
}
