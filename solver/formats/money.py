"""Headings over amounts of money."""

from __future__ import annotations

import re

PRICE_NAMES = "costs?|price|capex|kosten|preis|prijs|pris|prix|cout|coste|precio"
_CURRENCY = r"(?:[€$£]|EUR|USD|GBP|DKK|NOK|SEK)"


def money_factor(heading: str) -> float:
    """A million for 'Cost (M€)', a thousand for 'Price [kEUR]', and 1 where no multiple is stated."""
    heading = heading.replace("_", " ")
    for factor, letter, word in ((1e6, "m", r"millions?|mio|mln"), (1e3, "k", "thousands?")):
        if re.search(rf"(?<![/\w])(?<!per ){letter} ?{_CURRENCY}|{_CURRENCY}{letter}\b|\b({word})\b", heading, re.I):
            return factor
    return 1.0
