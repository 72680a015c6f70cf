"""The programme's facts and every assumption."""

from functools import partial

from dogpop_core.settings import TOPICS, prices
from dogpop_core.store import Right
from dogpop_core.text import _
from dogpop_core.ui import managing, widgets
from dogpop_core.ui.frame import start_programme_button
from dogpop_core.ui.prices_form import prices_form
from dogpop_core.ui.session import current_programme, may
from dogpop_core.ui.settings_form import settings_form

programme, manages = current_programme(), may(Right.MANAGE)
if programme.simulated:
    widgets.text(_("The demo's settings are fixed. You can change them in your own programme."))
    start_programme_button("settings")
elif manages:
    widgets.text(_("For an empty box, DogPop uses your records, or else the default."))
else:
    widgets.text(_("These are the programme's settings. Only a manager can change them."))

parts = {topic: partial(settings_form, programme, topic) for topic in TOPICS}
parts[prices.TOPIC] = partial(prices_form, programme)
if manages:
    parts[_("Copy or delete")] = partial(managing.whole_programme, programme.name)
widgets.tabs(parts, key="settings tabs")
