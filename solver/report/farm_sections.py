"""The parts of a report that describe one farm."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .charts import energy_chart, history_chart, part_colour, share_bar
from .content import Farm, SiteMap, Turbine
from .farm_map import FarmMaps
from .figures import gap_percent, kilometres, money, number, percent, plain
from .markup import NOTHING, Markup, join, note, section, side_by_side, stroke, swatch, symbol, table, tag
from .style import feeder_colour
from .totals import Totals, length_of, total

_ROWS_A_PAGE = 44


def key_figures(farm: Farm) -> Markup:
    totals = Totals.of(farm)
    figures = {
        "Turbines": number(len(farm.turbines)),
        "Gross energy a year": "" if farm.costs else number(totals.gross_gwh, 1, "GWh"),
        "Net energy a year": number(totals.net_gwh, 1, "GWh"),
        "Wake loss": percent(totals.wake_loss),
        "Cable": kilometres(totals.cable_length),
        "Cost": money(totals.cost),
        "Proven gap": gap_percent(totals.gap),
        "Cost of a MWh": number(farm.lcoe, 2),
    }
    boxes = (tag("div", tag("dt", name), tag("dd", value)) for name, value in figures.items() if value)
    return tag("dl", *boxes, class_="keys")


def map_section(site: SiteMap, farm: Farm, title: str) -> Markup:
    maps = FarmMaps("map", site, [farm])
    projection = note(f"Drawn in {site.crs}. The arrow points to true north.") if site.crs else NOTHING
    return section(title, tag("figure", maps.draw(farm), maps.legend(), projection, class_="map"))


def cost_section(farm: Farm) -> Markup:
    by_part = _breakdown("Cost by part", "Cost", farm.costs, number)
    levelised = _breakdown("Levelised cost", "Cost of a MWh", farm.lcoe_parts, lambda value: number(value, 2))
    return section("Cost", side_by_side(by_part, levelised))


def energy_section(farm: Farm) -> Markup:
    return section("Energy and wake loss by turbine", energy_chart(farm.turbines))


def cable_section(farm: Farm) -> Markup:
    return section("Cables", _types_table(farm), _feeders_table(farm), long=True)


def search_section(farm: Farm) -> Markup:
    chart = history_chart(farm.history)
    meaning = note("The cheapest design there is costs no more than the solid line, and no less than the dashed one.")
    return section("Cost and bound over time", chart, meaning) if chart else NOTHING


def turbine_section(farm: Farm) -> Markup:
    """Every turbine, in two columns where the table is narrow, and a printed page at a time."""
    heads = ("Turbine", "Type", "Feeder", "Cost", "Gross, GWh", "Net, GWh", "Wake loss", "Spacing")
    several_types = len({turbine.type_name for turbine in farm.turbines}) > 1
    rows = [_turbine_row(turbine, several_types) for turbine in farm.turbines]
    if not any(turbine.net_gwh is not None for turbine in farm.turbines):
        return NOTHING
    if several_types or len(rows) <= 12:
        return section("Turbines", tag("div", table(heads, rows, words=(0, 1, 7)), class_="dense"), long=True)
    pages = []
    for first in range(0, len(rows), 2 * _ROWS_A_PAGE):
        page = rows[first : first + 2 * _ROWS_A_PAGE]
        halves = page[: (len(page) + 1) // 2], page[(len(page) + 1) // 2 :]
        pages.append(side_by_side(*(table(heads, half, words=(0, 1, 7)) for half in halves)))
    return section("Turbines", tag("div", *pages, class_="dense"), long=True)


def _turbine_row(turbine: Turbine, with_type: bool) -> tuple[str, ...]:
    return (
        str(turbine.id),
        turbine.type_name if with_type else "",
        number(turbine.feeder),
        number(turbine.cost),
        number(turbine.gross_gwh, 2),
        number(turbine.net_gwh, 2),
        percent(turbine.wake_loss),
        "too close" if turbine.too_close else "",
    )


def _breakdown(title: str, head: str, parts: Sequence[tuple[str, float]], write: Callable[[float], str]) -> Markup:
    whole = total(value for _, value in parts)
    if not whole or len(parts) == 1:
        return NOTHING
    rows = [
        (join(symbol(swatch(part_colour(part))), name), write(value), percent(value / whole))
        for part, (name, value) in enumerate(parts)
        if value
    ]
    listing = table(("Part", head, "Share"), rows, ("Total", write(whole), percent(1)))
    return join(tag("h3", title), share_bar(title, parts), listing)


def _types_table(farm: Farm) -> Markup:
    kinds = farm.cable_types
    if not kinds:
        return NOTHING
    lines = [(kind.links, kind.length, kind.cost, kind.loss_gwh) for kind in kinds]
    names, sums = [*(kind.name for kind in kinds), "Total"], tuple(map(total, zip(*lines)))
    rows = [
        (name, number(links), kilometres(length), number(cost), number(loss, 3))
        for name, (links, length, cost, loss) in zip(names, (*lines, sums))
    ]
    heads = ("Type", "Links", "Length", "Cost", "Electrical loss, GWh a year")
    return tag("figure", tag("h3", "By type"), table(heads, rows[:-1], rows[-1] if len(kinds) > 1 else ()))


def _feeders_table(farm: Farm) -> Markup:
    rows = []
    for feeder in sorted({cable.feeder for cable in farm.cables}):
        cables = [cable for cable in farm.cables if cable.feeder == feeder]
        rows.append(
            (
                join(symbol(stroke(feeder_colour(feeder), 3)), str(feeder)),
                plain(max(cable.load for cable in cables)),
                kilometres(total(map(length_of, cables))),
                number(total(cable.cost for cable in cables)),
                number(total(turbine.net_gwh for turbine in farm.turbines if turbine.feeder == feeder), 1),
            )
        )
    if not rows:
        return NOTHING
    heads, half = ("Feeder", "Turbines", "Length", "Cost", "Net, GWh"), (len(rows) + 1) // 2
    if len(rows) <= 6:
        return tag("figure", tag("h3", "By feeder"), table(heads, rows))
    return tag("figure", tag("h3", "By feeder"), side_by_side(table(heads, rows[:half]), table(heads, rows[half:])))
