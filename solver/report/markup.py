"""HTML and SVG elements. Any string that was not made here is escaped, so that users' text stays text."""

from __future__ import annotations

import html
from collections.abc import Collection, Sequence


class Markup(str):
    """Text that is already safe HTML."""


NOTHING = Markup()


def join(*parts: str) -> Markup:
    return Markup("".join(part if isinstance(part, Markup) else _escape(part) for part in parts))


def tag(element: str, *children: str, **attributes: str | float | None) -> Markup:
    """An element. In an attribute's name, `_` stands for `-` and is dropped at the end, as in `class_`."""
    written = "".join(_attribute(name, value) for name, value in attributes.items() if value is not None)
    return Markup(f"<{element}{written}>" + ("" if element == "meta" else f"{join(*children)}</{element}>"))


def _attribute(name: str, value: str | float) -> str:
    text = _escape(value) if isinstance(value, str) else f"{round(value, 2):g}"
    return f' {name.rstrip("_").replace("_", "-")}="{text}"'


def _escape(text: str) -> str:
    # A file name in a broken encoding holds surrogates, which UTF-8 cannot store.
    return html.escape(text.encode("utf-8", "replace").decode())


def section(title: str, *content: str, long: bool = False) -> Markup:
    """A titled part, or nothing if it has no content. One that is not `long` is printed on a single page."""
    if not any(content):
        return NOTHING
    return Markup(tag("section", tag("h2", title), *content, class_="long" if long else None) + "\n")


def side_by_side(*parts: str) -> Markup:
    present = [tag("div", part) for part in parts if part]
    return tag("div", *present, class_="row") if present else NOTHING


def note(text: str) -> Markup:
    return tag("p", text, class_="note")


def bullets(items: Sequence[str]) -> Markup:
    return tag("ul", *(tag("li", item) for item in items)) if items else NOTHING


def svg(width: float, height: float, label: str, *content: str) -> Markup:
    return tag("svg", *content, viewBox=f"0 0 {width:g} {height:.0f}", role="img", aria_label=label)


def table(
    heads: Sequence[str],
    rows: Sequence[Sequence[str]],
    total: Sequence[str] = (),
    words: Collection[int] = (0,),
    marked: Collection[int] = (),
) -> Markup:
    """A table without its empty columns. Columns hold numbers, but for those in `words`; `marked` rows stand out."""
    if not rows:
        return NOTHING
    columns = [column for column in range(len(heads)) if any(row[column] for row in rows)]

    def line(cell: str, values: Sequence[str], is_marked: bool = False) -> Markup:
        cells = (tag(cell, values[column], class_="words" if column in words else None) for column in columns)
        return tag("tr", *cells, class_="marked" if is_marked else None)

    body = [line("td", row, number in marked) for number, row in enumerate(rows)]
    last = tag("tbody", line("td", total), class_="total") if total else NOTHING
    return tag("div", tag("table", tag("thead", line("th", heads)), tag("tbody", *body), last), class_="table")


def symbol(drawing: Markup) -> Markup:
    """A small picture within a line of text, drawn about the origin within 24 by 14 units."""
    return tag("svg", drawing, viewBox="-12 -7 24 14", aria_hidden="true")


def legend(*entries: tuple[Markup, str]) -> Markup:
    return tag("ul", *(tag("li", symbol(drawing), meaning) for drawing, meaning in entries), class_="legend")


def swatch(fill: str, **attributes: str | float) -> Markup:
    return tag("rect", x=-9, y=-5.5, width=18, height=11, fill=fill, **attributes)


def stroke(colour: str, width: float = 2.0, dashes: str | None = None) -> Markup:
    return tag("path", d="M-11 0H11", stroke=colour, stroke_width=width, stroke_dasharray=dashes)


def ramp_legend(*ramps: tuple[str, Sequence[str], str, str]) -> Markup:
    """For each scale of colours: its title, its colours, and the values at its two ends."""
    items = []
    for title, colours, low, high in ramps:
        bar = tag("span", class_="ramp", style=f"background:linear-gradient(90deg,{','.join(colours)})")
        items.append(tag("li", f"{title}: {low}", bar, high))
    return tag("ul", *items, class_="legend") if items else NOTHING
