"""Error-rate curves, with their confidence intervals."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fuchsian.codes.decoders import DECODERS
from fuchsian.codes.link.simulation import ErrorRates

from .figure import Picture
from .plane import INK, colour

_MEASURES = {"ser": "symbol error rate", "ber": "bit error rate"}
_AXES = {"snr_db": "$E_s/N_0$ (dB)", "ebn0_db": "$E_b/N_0$ (dB)"}
_CHANNELS = {"awgn": "Gaussian noise", "rayleigh": "Rayleigh fading"}
_REFERENCES = {"qam": (INK, "--"), "psk": ("0.55", ":")}
_MARKERS = "os^vDP"


def error_rate_figure(rates: ErrorRates, ax: Axes | None = None) -> Figure:
    """Symbol and bit errors side by side; on given axes, the symbol errors."""
    sizes = " and ".join(f"{size:,}" for size in dict.fromkeys(row.size for row in rates))
    title = f"{sizes} points in {_CHANNELS[rates.channel]}"
    if ax is not None:
        _draw(ax, rates, "ser")
        ax.set_title(title, size=10)
        ax.legend(fontsize=8)
        return ax.figure.figure
    measures = [key for key in _MEASURES if any(getattr(row, key) is not None for row in rates)]
    columns = 2 * len(measures) if len(rates.curves()) <= 4 else len(measures)
    figure = Picture(5.0 * len(measures), 4.0 + 0.22 * len(rates.curves()) / columns)
    for place, measure in enumerate(measures, 1):
        _draw(figure.add_subplot(1, len(measures), place), rates, measure)
    handles = figure.axes[0].get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=columns, frameon=False)
    figure.suptitle(f"{title}, {rates.rows[0].samples:,} symbols a value, 95% intervals", size=11)
    return figure


def _draw(axes: Axes, rates: ErrorRates, measure: str) -> None:
    axes.set(yscale="log", ylim=(0.2 / rates.rows[0].samples, 1.5))
    axes.set(xlabel=_AXES[rates.axis], ylabel=_MEASURES[measure])
    axes.grid(color="0.9")
    curves, sizes = rates.curves(), list(dict.fromkeys(row.size for row in rates))
    codes = [key for key in curves if key[0].rstrip("0123456789") not in _REFERENCES]
    for (scheme, decoder), rows in curves.items():
        if (scheme, decoder) in codes:
            label = f"{'code' if scheme == 'fuchsian' else scheme}, {DECODERS[decoder].help}"
            ink, line = colour(codes.index((scheme, decoder)), len(codes)), "-"
            marker = list(DECODERS).index(decoder)
        else:
            label, (ink, line) = f"{rows[0].size}-{scheme[:3].upper()}", _REFERENCES[scheme[:3]]
            marker = len(DECODERS) + sizes.index(rows[0].size)
        seen = [row for row in rows if getattr(row, measure)]  # zero has no place on the scale
        snr, rate, low, high = (
            [getattr(row, name) for row in seen]
            for name in (rates.axis, measure, f"{measure}_low", f"{measure}_high")
        )
        style = _MARKERS[marker % len(_MARKERS)] + line
        axes.plot(snr, rate, style, label=label, color=ink, ms=3.5, lw=1.1)
        axes.fill_between(snr, low, high, color=ink, alpha=0.18, lw=0)
