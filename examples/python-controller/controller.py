"""A controller for `relaybc simulate --controller`: constant power, and the best split for the last report."""
import json
import sys
from math import log2

MARGIN = 10 ** (1 / 10)  # 1 dB, on the tag's supply and on each SNR


def schedule(profile, g, d, r):
    subframes = profile["subframes"]
    watts = min(profile["average_w"], profile["max_relay_w"])
    watts = max((level for level in profile["levels_w"] if level <= watts), default=watts)
    faintest = next((state for state in profile["beta_states"] if state > 0), 0.01)
    beta = 1 - MARGIN * profile["tag_input_w"] / (g * watts) if g and d and r else 0
    if beta < faintest:  # The tag is dark or unheard: probe, with no payload.
        return {"m": subframes, "p0_w": watts, "beta": faintest}
    beta = max((state for state in profile["beta_states"] if state <= beta), default=beta)
    noise = MARGIN * profile["noise_w"] * 10 ** (profile["code_gap_db"] / 10)
    hap, direct, relay = beta * watts * g * g / noise, beta * watts * g * d / noise, watts * r / noise

    def bits(m):
        n = subframes - m
        combined = m * log2(1 + direct) + min(m, n) * log2(1 + max(m, n) / m * relay / (1 + direct))
        return int(min(m * log2(1 + hap), combined) * profile["block_s"] * profile["bandwidth_hz"] / subframes)

    m = max(range(1, subframes + 1), key=bits)
    return {"m": m, "p0_w": watts, "p1_w": watts, "beta": beta, "bits": bits(m)}


for line in sys.stdin:
    report = json.loads(line)
    if "profile" in report:  # Only the first report has it.
        board = report["profile"]
    print(json.dumps(schedule(board, report["gain_sr"], report["gain_sd"], report["gain_rd"])), flush=True)
