"""The household census, life table and Leslie matrix, ownerless dogs, and vaccination."""

from dataclasses import replace

import streamlit as st

from dogpop_core.analysis.owned_dogs.iringa_tables import CREDIT
from dogpop_core.analysis.owned_dogs.study import iringa, owned_dogs
from dogpop_core.analysis.owned_dogs.transects import Transects, prior_sensitivity
from dogpop_core.charts import owned_dogs as charts
from dogpop_core.presentation.findings import Tone
from dogpop_core.presentation.owned_dogs import age_tables, ages, households, ownerless, vaccination
from dogpop_core.settings.owned_dogs import MOST_OWNERLESS
from dogpop_core.text import _
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.session import current_programme
from dogpop_core.ui.studies import answer, shows_example

programme = current_programme()
example = shows_example(_("Iringa"), CREDIT)
with st.spinner(escaped(_("Working through the records…"))):
    study = iringa() if example else owned_dogs(programme)


def census_tab() -> None:
    answer(said := list(households.findings(study)), households.cards(study))
    if not (found := study.census):
        widgets.empty_page(
            _("This will show how many owned dogs the town has, beside the official figure."),
            _("It needs a household census: a row for each household, with its dogs and people."),
        )
        return
    widgets.side_by_side(charts.owning_by_area(found))
    widgets.findings(said, Tone.NOTE)
    with st.expander(escaped(_("Each area's figures"))):
        widgets.table(households.areas_table(found))


def ages_tab() -> None:
    answer(said := list(ages.findings(study)), ages.cards(study))
    if not (life := study.life):
        widgets.empty_page(
            _("This will show how long owned dogs live and how fast they breed."),
            _("It needs a dog questionnaire: a row for each dog, with its sex, age and litters."),
        )
        return
    widgets.side_by_side(
        charts.age_pyramid(asked) if (asked := study.questionnaire) else charts.dogs_by_age(life),
        charts.fecundity_by_age(life.females) if life.females else None,
    )
    widgets.findings(said, Tone.NOTE)
    if asked:
        with st.expander(escaped(_("What the owners said"))):
            widgets.table(age_tables.answers(asked))
    with st.expander(escaped(_("Life table"))):
        widgets.text(
            _(
                "Survival is the count at one age, divided by the count a year younger. The last "
                "count is divided by the years that it spans ({years}). It is then kept as one "
                "final year. Years left are counted from the start of each age.",
                years=life.last_class_years,
            )
        )
        widgets.table(age_tables.life_table(life))
        if life.females:
            widgets.table(age_tables.fecundity(life.females))
    if life.females:
        with widgets.evidence(_("Leslie matrix, growth and elasticities")) as opened:
            if opened:
                widgets.findings(ages.growth_findings(life))
                for table in age_tables.leslie(life.females):
                    widgets.table(table)
                widgets.chart(charts.elasticities(life.females), height=280)


def ownerless_tab() -> None:
    if example:
        widgets.text(
            _(
                "The study found that under 1% of dogs had no owner. It did not publish its "
                "transect counts. The demo programme shows the method on simulated counts."
            )
        )
        return
    answer(said := list(ownerless.findings(study)), list(ownerless.cards(study)))
    if not (found := study.transects):
        needs = _(
            "It needs transects: routes walked just after a campaign that collared owned dogs. "
            "Give a row for each pass, with the dogs seen with and without a collar."
        )
        widgets.empty_page(_("This will show what share of the dogs have no owner."), needs)
        return
    ceiling = programme.settings[MOST_OWNERLESS]
    widgets.side_by_side(
        charts.ownerless_share(found.ownerless, ceiling) if found.ownerless else None,
        charts.collared_by_area(found),
    )
    widgets.findings(said, Tone.NOTE)
    widgets.link("settings", _("Change the settings"))
    if found.ownerless:
        with widgets.evidence(_("How much do the settings matter?")) as opened:
            if opened:
                priors(found)


def priors(found: Transects) -> None:
    widgets.text(
        _(
            "A dog with no collar may have no owner. Or it may be an owned dog that never had a "
            "collar, or lost it. Only the settings below can tell these apart. For each collared "
            "dog seen, expect this many without a collar:"
        )
    )
    st.latex(r"\frac{(1-k)\,V+U+a\,M}{k\,V}")
    widgets.text(
        _(
            "V and U are the collared and uncollared owned dogs that are not confined. The share "
            "of collars still on is k. M is all owned dogs, and a is the ownerless dogs for each "
            "of them. The figure is the middle of the Bayesian posterior, with its shortest 95% "
            "range."
        )
    )
    widgets.table(ownerless.priors_table(prior_sensitivity(programme)))
    widgets.assumptions(found.assumptions)


@st.fragment
def vaccination_tab() -> None:
    if not (found := study.vaccination):
        widgets.empty_page(
            _("This will show the cover that a campaign reached, and when the next one is due."),
            _("It needs vaccinations: a row for each day of a campaign, with the dogs vaccinated."),
        )
        return
    top, usual = st.container(), round(100 * found.threshold)
    hint = _("Rabies can last if under 20% to 40% of dogs are immune. Most campaigns aim at 70%.")
    chosen = st.slider(
        escaped(_("Cover to stay above")),
        1,
        99,
        usual,
        format="%d%%",
        key=f"threshold from {usual}",
        persist_state="session",
        help=escaped(hint),
    )
    found = found if chosen == usual else replace(found, threshold=chosen / 100)
    tried = replace(study, vaccination=found)
    with top:
        answer(said := list(vaccination.findings(tried)), list(vaccination.cards(tried)))
    left, right = st.columns([3, 2])
    if found.reached:
        with left:
            widgets.chart(charts.cover_decay(found, found.reached), height=280)
    with right if found.reached else left:
        st.markdown(f"**{escaped(vaccination.needed_title(found))}**")
        widgets.table(vaccination.needed_table(found))
    widgets.findings(said, Tone.NOTE)
    with st.expander(escaped(_("Campaigns and how cover was measured"))):
        for table in vaccination.campaigns_table(found), vaccination.measures_table(found):
            if len(table):
                widgets.table(table)
        widgets.text(
            _(
                "Pups born after a campaign are not vaccinated, so cover falls as they replace "
                "older dogs. Campaigns tend to reach the same dogs each time. So cover left over "
                "from an earlier campaign is not added."
            )
        )


tabs = (
    (_("Census"), census_tab, study.census or study.census_loss),
    (_("Ages and breeding"), ages_tab, study.life or study.questionnaire_loss),
    (_("Ownerless dogs"), ownerless_tab, study.transects or study.transects_loss),
    (_("Vaccination"), vaccination_tab, study.vaccination),
)
first_filled = next((name for name, _draw, filled in tabs if filled), None)
widgets.tabs({name: draw for name, draw, _filled in tabs}, "owned dogs tabs", first_filled)
