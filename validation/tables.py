"""The tables of docs/validation.md."""

from itertools import product

import numpy as np

from validation.trial import Trial

FAR_OFF = 0.15


def table(trials: list[Trial], *, by_recaptures: bool = True) -> str:
    kinds = {
        "with recaptures": [each for each in trials if each.recaptures],
        "without": [each for each in trials if not each.recaptures],
    }
    groups = {"in all": trials} | (kinds if by_recaptures and all(kinds.values()) else {})
    lines = [
        "| Figure | Cities | Median error | Median bias | Range holds the truth | Median width |",
        "|---|---|--:|--:|--:|--:|",
    ]
    for figure, (group, members) in product(trials[0].answers, groups.items()):
        answers = [each.answers[figure] for each in members]
        errors = [answer.error for answer in answers]
        lines.append(
            f"| {figure if members is trials else ''} | {len(members)} {group} "
            f"| {np.median(np.abs(errors)):.1%} | {np.median(errors):+.1%} "
            f"| {np.mean([answer.holds for answer in answers]):.1%} "
            f"| {np.median([answer.width for answer in answers]):.0%} |"
        )
    warned = sum(each.warned for each in trials)
    return (
        "\n".join(lines)
        + f"\n\nThe model was said to disagree with the street in {warned} of them.\n"
    )


def areas_table(trials: list[Trial]) -> str:
    ahead = [each.answers["Females sterilised in five years"].miss for each in trials]
    areas = [area for each in trials for area in each.areas]
    counted = [area for area in areas if area.last_count is not None]
    by_people = np.median([abs(area.by_people / area.adults.truth - 1) for area in areas])
    by_count = np.mean([abs((area.last_count or 0) - area.share.truth) for area in counted])
    rows = {
        "Females sterilised in five years": f"{100 * np.mean(ahead):.1f} points off on average, "
        f"and over {100 * FAR_OFF:.0f} in {sum(miss > FAR_OFF for miss in ahead)} of {len(ahead)}",
        "A ward's adults now": f"{np.median([abs(area.adults.error) for area in areas]):.1%} off "
        f"at the median. Sharing the true total by people gives {by_people:.1%}",
        "A counted ward's share now": f"{100 * np.mean([a.share.miss for a in counted]):.1f} "
        f"points off on average. Its latest count is {100 * by_count:.1f} off",
        f"Ranges that hold the truth, of {len(areas):,} wards": "Adults "
        f"{np.mean([area.adults.holds for area in areas]):.1%}, "
        f"share {np.mean([area.share.holds for area in areas]):.1%}",
    }
    return "\n".join(
        ["| Figure | Result |", "|---|---|", *(f"| {k} | {v} |" for k, v in rows.items())]
    )
