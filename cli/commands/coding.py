"""The commands that use a code."""

from fuchsian.codes.decoders import DECODERS
from fuchsian.codes.files.formats import SAMPLE_FORMATS
from fuchsian.codes.link import CHANNELS
from fuchsian.support.options import option

from .command import ANSWERING, CATALOG, NO_VERIFY, RECORD, Command

_INPUT = option("file", "FILE", "the input (default: standard input)", nargs="?", default="-")
_FILES = (
    option("--output", "FILE", "write to this file, in the format that its suffix names"),
    option("--format", None, "the samples' format (default: by suffix)", choices=SAMPLE_FORMATS),
    option("--columns", "NAME", "the columns of a table to read, by name or number", nargs="+"),
    option("--variable", "NAME", "the variable of a .mat or .npz file to read"),
    CATALOG,
    NO_VERIFY,
)

COMMANDS = (
    Command(
        "encode",
        "coding:encode",
        "turn indices, bits or any file into samples",
        ("T2 indices.txt", "T2 bits.txt --bits", "T2 photo.jpg --bytes --output sent.cf32"),
        (
            RECORD,
            _INPUT,
            option("--bits", None, "read a string of bits, log2(size) to a codeword"),
            option("--integers", None, "read the 4n integers of a codeword from each line"),
            option("--bytes", None, "read any file, as bytes"),
            *_FILES,
        ),
    ),
    Command(
        "decode",
        "coding:decode",
        "turn samples into indices (-1 is an erasure), bits, soft values or a file",
        (
            "T2 samples.csv",
            "T2 samples.npy --gain 0.5@40deg --bits --output bits.npy",
            "T2 received.cf32 --bytes --output photo.jpg",
            "T2 samples.csv --llr --snr 9",
        ),
        (
            RECORD,
            _INPUT,
            option(
                "--decoder",
                None,
                "; ".join(f"{name}: {entry.help}" for name, entry in DECODERS.items())
                + " (default: the one that the code was made for)",
                choices=DECODERS,
            ),
            option("--bits", None, "print each codeword's bits"),
            option("--integers", None, "print each codeword's 4n integers"),
            option("--bytes", None, "give back the file that encode --bytes read"),
            option("--llr", None, "print log P(0)/P(1) for each bit; it needs --snr"),
            option("--snr", "DB", "the Es/N0 in dB, for --llr; Es is that of the code", type=float),
            option(
                "--gain",
                "H",
                "the channel's gain: 0.4+0.3j, 0.5@40deg, or a file with one for each sample",
            ),
            *_FILES,
        ),
    ),
    Command(
        "simulate",
        "simulation:simulate",
        "measure error rates and information in noise, beside QAM and PSK",
        (
            "T2 --snr 10:40:5 --samples 1e5 --output rates.csv --plot rates.png",
            "one.json two.json --ebn0 --channel rayleigh",
            "T2 --against apsk.csv --snr 9",
        ),
        (
            option("records", "RECORD", RECORD.help, nargs="+"),
            option("--snr", "DB", "Es/N0 in dB: numbers, or FIRST:LAST:STEP", nargs="+"),
            option("--ebn0", None, "take the SNRs as Eb/N0"),
            option(
                "--channel",
                None,
                "Gaussian noise alone, or with fading that the receiver knows (default awgn)",
                choices=CHANNELS,
            ),
            option("--samples", "N", "symbols at each SNR (default 100000)", type=int),
            option("--seed", "N", "the seed of the symbols and noise (default 0)", type=int),
            option("--decoder", None, "only this decoder", choices=DECODERS, action="append"),
            option(
                "--against",
                "FILE",
                "compare with this constellation: its points, in the order of their labels",
                action="append",
            ),
            option("--csv", None, "print CSV instead of a table"),
            option("--output", "FILE", "also write the table, as CSV, TSV or JSON"),
            option("--plot", "FILE", "also draw the curves, as PNG, SVG or PDF"),
            *ANSWERING,
        ),
    ),
)
