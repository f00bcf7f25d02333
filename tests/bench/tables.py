"""Prints results as Markdown."""

from statistics import geometric_mean


def table(title, header, rows):
    print(f"\n{title}")
    if rows:
        print()
        for row in [header, ["---"] * len(header), *rows]:
            print("| " + " | ".join(map(str, row)) + " |")
    print(end="", flush=True)


def listing(title, entries, most=12):
    if entries:
        more = f", and {len(entries) - most} more" if len(entries) > most else ""
        print(f"\n{title}: {', '.join(entries[:most])}{more}.", flush=True)


def figure(number):
    """About three significant digits, and never an exponent."""
    decimals = 0 if number >= 100 else 1 if number >= 10 else 2 if number >= 0.1 else 3
    return f"{number:,.{decimals}f}"


def duration(seconds):
    return f"{figure(seconds)} s" if seconds >= 1 else f"{figure(seconds * 1000)} ms"


def memory(mebibytes):
    return f"{mebibytes:,.0f} MiB"


def marked(text, met):
    return text if met else f"**{text}**"


def percent(fraction):
    return f"{100 * fraction:.3f}%"


def share(flags):
    flags = list(flags)
    return f"{sum(flags):,}/{len(flags):,}"


def typical(seconds):
    """The geometric mean, with a microsecond as the least time that can be measured."""
    return geometric_mean(max(time, 1e-6) for time in seconds)
