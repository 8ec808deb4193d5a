"""The report of each job, as the text of an HTML file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from . import farm_sections, sentences, study_sections
from .content import Farm, Outcome, Run, SiteMap, WindRose
from .document import document
from .markup import NOTHING, Markup, section
from .rose import wind_figure


def design_report(run: Run, site: SiteMap, farm: Farm, rose: WindRose | None = None) -> str:
    return _farm_report(run, "Wind farm design", sentences.on_design(farm), site, farm, rose)


def evaluate_report(run: Run, site: SiteMap, farm: Farm, rose: WindRose | None = None) -> str:
    return _farm_report(run, "Energy yield", sentences.on_layout(farm), site, farm, rose)


def route_report(run: Run, site: SiteMap, farm: Farm) -> str:
    return _farm_report(run, "Cable routing", sentences.on_network(farm), site, farm, None)


def compare_report(run: Run, site: SiteMap, farms: Sequence[Farm], rose: WindRose | None = None) -> str:
    """The first farm is the sequential one, and the last the integrated one, which is then shown in full."""
    return document(
        run,
        "Sequential and integrated design compared",
        sentences.on_comparison(farms),
        NOTHING,
        study_sections.comparison_maps(site, farms),
        study_sections.comparison_table(farms),
        *_details(site, farms[-1], rose, f"{farms[-1].name} in detail"),
    )


def sweep_report(run: Run, outcomes: Sequence[Outcome], rose: WindRose | None = None) -> str:
    """The best size has the least levelised cost or, where that is not known, the least cost for its energy."""
    # One site for all puts their maps at one scale and in the same colours.
    site = next((outcome.site for outcome in outcomes if outcome.site is not None), None)
    outcomes = sorted((replace(outcome, site=site) for outcome in outcomes), key=lambda outcome: outcome.quota or 0)
    solved = [outcome for outcome in outcomes if outcome.cost is not None and outcome.net_gwh]
    best = min(solved, key=lambda size: size.lcoe or (size.cost or 0) / (size.net_gwh or 1), default=None)
    details: Sequence[Markup] = [_wind(rose)]
    if best is not None and site is not None and best.farm is not None:
        details = _details(site, best.farm, rose, "The best size in detail")
    return document(
        run,
        "Farm sizes compared",
        sentences.on_sweep(outcomes, best),
        NOTHING,
        study_sections.sweep_charts(outcomes, best),
        study_sections.sweep_table(outcomes, best),
        study_sections.failures(outcomes, "Target"),
        study_sections.outcome_maps(outcomes),
        *details,
    )


def batch_report(run: Run, outcomes: Sequence[Outcome]) -> str:
    """The outcomes come in ranked order."""
    return document(
        run,
        "Sites compared",
        sentences.on_batch(outcomes),
        NOTHING,
        study_sections.batch_ranking(outcomes),
        study_sections.failures(outcomes, "Site"),
        study_sections.outcome_maps(outcomes),
    )


def _farm_report(run: Run, kind: str, opening: list[str], site: SiteMap, farm: Farm, rose: WindRose | None) -> str:
    return document(run, kind, opening, farm_sections.key_figures(farm), *_details(site, farm, rose, "Map"))


def _details(site: SiteMap, farm: Farm, rose: WindRose | None, title: str) -> list[Markup]:
    return [
        farm_sections.map_section(site, farm, title),
        farm_sections.cost_section(farm),
        _wind(rose),
        farm_sections.energy_section(farm),
        farm_sections.cable_section(farm),
        farm_sections.search_section(farm),
        farm_sections.turbine_section(farm),
    ]


def _wind(rose: WindRose | None) -> Markup:
    return NOTHING if rose is None else section("Wind", wind_figure(rose))
