"""What every report has: a heading, the opening sentences, assumptions, warnings and settings."""

from __future__ import annotations

from collections.abc import Sequence

from .content import Run
from .figures import number
from .markup import NOTHING, Markup, bullets, join, note, section, table, tag
from .style import STYLE_SHEET

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
"""The browser runs no script and fetches nothing, whatever the file may come to hold."""


def document(run: Run, kind: str, opening: Sequence[str], summary: Markup, *sections: Markup) -> str:
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", f"{kind}: {run.site_name}" if run.site_name else kind),
        tag("style", Markup(STYLE_SHEET)),
    )
    body = tag(
        "body",
        tag("header", tag("h1", kind), tag("p", run.site_name) if run.site_name else NOTHING),
        *(tag("p", paragraph, class_="lead") for paragraph in opening if paragraph),
        summary,
        _listed("Assumptions", run.assumptions),
        _listed("Warnings", run.warnings),
        *sections,
        _settings(run),
        _footer(run),
    )
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


def _listed(title: str, sentences: Sequence[str]) -> Markup:
    return tag("div", tag("h3", title), bullets(sentences), class_=title.lower()) if sentences else NOTHING


def _settings(run: Run) -> Markup:
    rows = [(setting.label, setting.value, tag("code", setting.name)) for setting in run.settings if setting.value]
    listing = table(("Input or setting", "Value", "Parameter"), rows, words=(0, 1, 2))
    empty = ", ".join(setting.name for setting in run.settings if not setting.value)
    command = tag("figure", tag("h3", "To repeat this run"), tag("pre", run.command)) if run.command else NOTHING
    return section(
        "Inputs and settings",
        tag("div", listing, class_="dense") if rows else NOTHING,
        note(f"Left empty: {empty}.") if empty else NOTHING,
        command,
        long=True,
    )


def _footer(run: Run) -> Markup:
    took = "" if run.seconds is None else f" in {number(run.seconds, int(run.seconds < 10), 's')}"
    made = join(f"Made by Windgrove {run.version}".strip(), " (", tag("code", run.algorithm), f"){took}. ")
    return tag("footer", made, "Money is in the currency of the inputs.")
