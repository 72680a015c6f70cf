"""The household census, life table and Leslie matrix, ownerless dogs, and vaccination."""

from functools import partial

import streamlit as st

from dogpop_core.analysis.owned_dogs import published, tables
from dogpop_core.analysis.owned_dogs.campaigns import Vaccination
from dogpop_core.analysis.owned_dogs.census import Census
from dogpop_core.analysis.owned_dogs.life import LifeHistory
from dogpop_core.analysis.owned_dogs.questionnaire import Questionnaire
from dogpop_core.analysis.owned_dogs.study import iringa, owned_dogs
from dogpop_core.analysis.owned_dogs.transects import Transects, prior_sensitivity
from dogpop_core.charts import owned_dogs as charts
from dogpop_core.presentation.findings import Tone
from dogpop_core.settings.owned_dogs import MOST_OWNERLESS
from dogpop_core.ui import widgets
from dogpop_core.ui.session import current_programme
from dogpop_core.ui.studies import answer, shows_example

programme = current_programme()
words = programme.words


def census(found: Census | None) -> None:
    if not found:
        widgets.empty_page(
            "This would show how many owned dogs the town has, beside the official figure.",
            "It needs a household census: a row for each household, with its dogs and people.",
        )
        return
    answer(found.findings, found.figures)
    widgets.side_by_side(charts.owning_by_area(found))
    widgets.findings(found.findings, Tone.NOTE)
    with st.expander("Each area's figures"):
        widgets.table(tables.census_by_area(found, words))


def ages(life: LifeHistory | None, answers: Questionnaire | None) -> None:
    if not life:
        widgets.empty_page(
            "This would show how long owned dogs live and how fast they breed.",
            "It needs a dog questionnaire: a row for each dog, with its sex, age and litters.",
        )
        return
    said = [*(answers.findings if answers else ()), *life.findings]
    answer(said, answers.figures if answers else ())
    widgets.side_by_side(
        charts.age_pyramid(answers) if answers else charts.dogs_by_age(life),
        charts.fecundity_by_age(life.females) if life.females else None,
    )
    widgets.findings(said, Tone.NOTE)
    if answers:
        with st.expander("What the owners said"):
            widgets.table(tables.answers(answers, words))
    with st.expander("Life table"):
        widgets.text(
            "Survival is each class's count over the one before. The last count is divided by the "
            f"{words.count(life.last_class_years, 'year')} that it spans and kept as one final "
            "year. Years left are counted from the start of each age."
        )
        widgets.table(tables.life_table(life, words))
        if life.females:
            widgets.table(tables.fecundity(life.females, words))
    if life.females:
        with widgets.evidence("Leslie matrix, growth and elasticities") as opened:
            if opened:
                widgets.findings(life.growth_findings)
                for table in (tables.leslie_figures, tables.leslie_matrix, tables.leslie_by_age):
                    widgets.table(table(life.females, words))
                widgets.chart(charts.elasticities(life.females), height=280)


def ownerless(found: Transects | None, example: bool) -> None:
    if example:
        widgets.text(
            "The study put ownerless dogs at under 1%, but did not publish its transect counts, so "
            "that cannot be worked again. The demo programme shows the method on simulated counts."
        )
        return
    if not found:
        widgets.empty_page(
            "This would show what share of the dogs have no owner.",
            "It needs transects walked just after a campaign that collared owned dogs: a row for "
            "each pass, with the dogs seen with and without a collar.",
        )
        return
    answer(found.findings, found.figures)
    ceiling = programme.settings[MOST_OWNERLESS]
    widgets.side_by_side(
        charts.ownerless_share(found.ownerless, ceiling) if found.ownerless else None,
        charts.collared_by_area(found),
    )
    widgets.findings(found.findings, Tone.NOTE)
    widgets.link("settings", "Change the settings")
    if found.ownerless:
        with widgets.evidence("What the beliefs behind this decide") as opened:
            if opened:
                beliefs(found)


def beliefs(found: Transects) -> None:
    st.write(
        "A dog with no collar is ownerless, or owned and never collared, or has lost its collar. "
        "Only the settings below can tell these apart. For each collared dog seen, expect this "
        "many without:"
    )
    st.latex(r"\frac{(1-k)\,V+U+a\,M}{k\,V}")
    st.write(
        "*V* and *U* are the collared and uncollared owned dogs that are not confined, *k* the "
        "share of collars still on, *M* all owned dogs, and *a* the ownerless dogs for each of "
        "those. The figure is the middle of the Bayesian posterior, with its shortest 95% range."
    )
    widgets.table(tables.what_priors_decide(prior_sensitivity(programme), words))
    widgets.assumptions(found.assumptions)


@st.fragment
def vaccination(found: Vaccination | None) -> None:
    if not found:
        widgets.empty_page(
            "This would show the cover that a campaign reached, and when the next one is due.",
            "It needs vaccinations: a row for each day of a campaign, with the dogs vaccinated.",
        )
        return
    top = st.container()
    usual = round(100 * found.threshold)
    chosen = st.slider(
        "Cover to stay above",
        1,
        99,
        usual,
        format="%d%%",
        key=f"threshold from {usual}",
        persist_state="session",
        help="Rabies can persist below 20% to 40% of dogs immune. Campaigns usually aim at 70%.",
    )
    if chosen != usual:
        found = found.against(chosen / 100)
    with top:
        answer(found.findings, found.figures)
    left, right = st.columns([3, 2])
    if found.reached:
        with left:
            widgets.chart(charts.cover_decay(found, found.reached), height=280)
    with right if found.reached else left:
        st.markdown("**What it takes to stay above the threshold**")
        widgets.table(tables.campaigns_needed(found))
    widgets.findings(found.findings, Tone.NOTE)
    with st.expander("Campaigns and how cover was measured"):
        if found.campaigns:
            widgets.table(tables.campaigns_by_kind(found, words))
        if found.measures:
            widgets.table(tables.cover_measures(found, words))
        widgets.text(
            "A year after a campaign, only dogs at least a year old can have been in it, so cover "
            "falls with their share. Campaigns tend to reach the same dogs each time, so none is "
            "credited with cover left over from the one before."
        )


example = shows_example("Iringa", published.CREDIT)
with st.spinner("Working through the records…"):
    study = iringa(words) if example else owned_dogs(programme)
widgets.findings(study.withheld)
parts = {
    "Census": partial(census, study.census),
    "Ages and breeding": partial(ages, study.life, study.questionnaire),
    "Ownerless dogs": partial(ownerless, study.transects, example),
    "Vaccination": partial(vaccination, study.vaccination),
}
first_filled = next((name for name, part in parts.items() if part.args[0]), None)
widgets.tabs(parts, "owned dogs tabs", first_filled)
