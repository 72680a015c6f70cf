from dogpop_core.analysis.recaptures import recaptures
from dogpop_core.analysis.survival import survival
from dogpop_core.presentation.anonymous import anonymous
from tests.programmes import programme_of, simulation


def test_hiding_the_tattoos_changes_no_figure():
    books = simulation(seed=4, years=6, missed_notch_per_month=0.004, tattoos_read_from=1).books
    shouted = books["recaptures"].assign(dog_id=lambda rows: rows["dog_id"].str.swapcase())
    whole = programme_of(surgeries=books["surgeries"], recaptures=shouted)
    hidden = anonymous(whole)
    assert not set(hidden.records["surgeries"]["dog_id"].dropna()) & {*books["surgeries"]["dog_id"]}
    assert survival(hidden).as_json() == survival(whole).as_json()
    assert len(recaptures(hidden).problems) == len(recaptures(whole).problems)


def test_a_programme_with_no_tattoos_or_no_records_stays_so():
    assert anonymous(programme_of()).records.kinds == []
    untagged = programme_of(surgeries=[{"date": "2024-03-01", "sex": "male"}])
    assert anonymous(untagged).records["surgeries"].equals(untagged.records["surgeries"])
