"""The parts of a report that set several designs side by side."""

from __future__ import annotations

from collections.abc import Sequence

from ..site.messages import counted
from .charts import part_colour, ranking_bars, sweep_cost_chart, sweep_lcoe_chart
from .content import Farm, Outcome, SiteMap
from .farm_map import FarmMaps
from .figures import gap_percent, kilometres, money, number, percent, plain
from .markup import NOTHING, Markup, bullets, join, legend, note, section, side_by_side, swatch, table, tag
from .totals import Totals, gap_of

_MOST_BARS = 30
_MOST_MAPS = 24
_HEADS = ("Target, GWh", "Turbines", "Net, GWh", "Cable", "Cost", "Lower bound", "Proven gap", "Cost of a MWh")
_OWN_SCALES = (
    "Each map has its own scale and range of colours. Darker turbines lose more to wakes, darker ground costs more, "
    "red ground is excluded, each feeder has a colour, and squares are substations."
)


def comparison_maps(site: SiteMap, farms: Sequence[Farm]) -> Markup:
    maps = FarmMaps("method", site, farms, small=True)
    panels = (tag("figure", tag("h3", farm.name), maps.draw(farm)) for farm in farms)
    methods = bullets([join(tag("b", farm.name), f": {farm.description}") for farm in farms if farm.description])
    return section("The designs", methods, tag("div", *panels, class_="maps"), maps.legend())


def comparison_table(farms: Sequence[Farm]) -> Markup:
    parts = list(dict.fromkeys(name for farm in farms for name, cost in farm.costs if cost))
    first_cost = Totals.of(farms[0]).cost
    columns, bars = [], []
    for farm in farms:
        totals, costs = Totals.of(farm), dict(farm.costs)
        saving = 1 - totals.cost / first_cost if first_cost and totals.cost is not None else None
        columns.append(
            [
                ("Total cost", number(totals.cost)),
                *((f"\N{EM SPACE}{part}", number(costs.get(part, 0))) for part in parts),
                (f"Saving on {farms[0].name}", "" if farm is farms[0] else percent(saving, 2)),
                ("Proven lower bound", number(farm.lower_bound or None)),
                ("Proven gap", gap_percent(totals.gap if farm.lower_bound else None)),
                ("Number of turbines", number(len(farm.turbines))),
                ("Feeders", number(totals.feeders)),
                ("Cable length", kilometres(totals.cable_length)),
                ("Net energy a year", number(totals.net_gwh, 1, "GWh")),
                ("Wake loss", percent(totals.wake_loss)),
                ("Levelised cost of a MWh", number(farm.lcoe, 2)),
            ]
        )
        bars.append((farm.name, [costs.get(part, 0) for part in parts], money(totals.cost)))
    rows = [(cells[0][0], *(text for _, text in cells)) for cells in zip(*columns)]
    listing = table(("", *(farm.name for farm in farms)), [row for row in rows if any(row[1:])], marked=(0,))
    key = legend(*((swatch(part_colour(part)), name) for part, name in enumerate(parts)))
    return section("Side by side", ranking_bars("Cost by part of each design", bars), key, listing)


def sweep_charts(outcomes: Sequence[Outcome], best: Outcome | None) -> Markup:
    if best is None:
        return NOTHING
    solved = [outcome for outcome in outcomes if outcome.cost is not None]
    charts = side_by_side(sweep_cost_chart(solved, best), sweep_lcoe_chart(solved, best))
    return section("Cost against energy", charts)


def sweep_table(outcomes: Sequence[Outcome], best: Outcome | None) -> Markup:
    solved = [outcome for outcome in outcomes if outcome.cost is not None]
    marked = [row for row, outcome in enumerate(solved) if outcome is best]
    listing = table(_HEADS, [_cells(outcome) for outcome in solved], words=(), marked=marked)
    return section("Every size", listing, note("The best size is marked.") if marked else NOTHING, long=True)


def batch_ranking(outcomes: Sequence[Outcome]) -> Markup:
    solved = [outcome for outcome in outcomes if outcome.cost is not None]
    rows = [(str(rank), outcome.name, *_cells(outcome)) for rank, outcome in enumerate(solved, 1)]
    bars = [(outcome.name, [outcome.lcoe], number(outcome.lcoe, 2)) for outcome in solved if outcome.lcoe is not None]
    title = "Levelised cost of a MWh" + (f": the first {_MOST_BARS} sites" if len(bars) > _MOST_BARS else "")
    chart = join(tag("h3", title), ranking_bars(title, bars[:_MOST_BARS])) if bars else NOTHING
    return section("Ranking", table(("Rank", "Site", *_HEADS), rows, words=(0, 1)), chart, long=True)


def failures(outcomes: Sequence[Outcome], head: str) -> Markup:
    rows = [(_title(outcome), outcome.reason) for outcome in outcomes if outcome.cost is None]
    return section("Without a design", table((head, "Reason"), rows, words=(0, 1)), long=True)


def outcome_maps(outcomes: Sequence[Outcome]) -> Markup:
    mapped = [(outcome, outcome.site, outcome.farm) for outcome in outcomes if outcome.site and outcome.farm]
    shown = mapped[:_MOST_MAPS]
    maps: dict[SiteMap, FarmMaps] = {}
    panels = []
    for outcome, site, farm in shown:
        if site not in maps:
            farms = [other_farm for _, other_site, other_farm in shown if other_site is site]
            maps[site] = FarmMaps(f"site{len(maps)}", site, farms, small=True)
        caption = note(f"{counted(len(farm.turbines), 'turbine')}, {money(outcome.cost)}")
        panels.append(tag("figure", tag("h3", _title(outcome)), maps[site].draw(farm), caption))
    if not panels:
        return NOTHING
    key = next(iter(maps.values())).legend() if len(maps) == 1 else note(_OWN_SCALES)
    left_out = note(f"The first {len(shown)} of {len(mapped)} are shown.") if len(shown) < len(mapped) else NOTHING
    return section("The designs", tag("div", *panels, class_="maps"), key, left_out, long=len(panels) > 6)


def _title(outcome: Outcome) -> str:
    return outcome.name or plain(outcome.quota, "GWh")


def _cells(outcome: Outcome) -> tuple[str, ...]:
    return (
        plain(outcome.quota),
        number(outcome.turbines),
        number(outcome.net_gwh, 1),
        kilometres(outcome.cable_length),
        number(outcome.cost),
        number(outcome.lower_bound),
        gap_percent(gap_of(outcome.cost, outcome.lower_bound)),
        number(outcome.lcoe, 2),
    )
