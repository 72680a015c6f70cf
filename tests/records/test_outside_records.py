"""Files from other programmes, against the figures that come with them."""

from dogpop_core.records.reading.file import read_file
from dogpop_core.records.reading.flags import parse_map


def read(path, *flags):
    return read_file(path.name, path.read_bytes(), mapping=parse_map(flags))


def register_figures(dogs):
    adults = dogs[(dogs["sex"] == "female") & (dogs["age_class"] == "adult")]
    sexes = dogs["sex"].value_counts()
    return sexes["female"], sexes["male"], adults["pregnant"].sum(), adults["pregnant"].count()


def test_one_register_written_fourteen_ways_is_one_register(shared):
    paths = sorted((shared / "messy").iterdir())
    fields = ["date", "dog_id", "sex", "age_class", "pregnant", "area"]
    clean = read(shared / "messy" / "clean.csv").tables["surgeries"][fields]
    assert (len(paths), register_figures(clean)) == (14, (489, 211, 66, 402))
    assert "São José" in set(clean["area"])
    for path in paths:
        reading = read(path)
        assert list(reading.tables) == ["surgeries"], path.name
        dogs = reading.tables["surgeries"].sort_values("dog_id", ignore_index=True)
        assert dogs[fields].equals(clean), path.name
        assert reading.left_out == len(reading.problems) == 14 * (path.name == "clinic-app.csv")


def test_jamshedpurs_register(shared):
    reading = read(shared / "field/jamshedpur/clinical.csv")
    dogs = reading.tables["surgeries"]
    assert register_figures(dogs) == (10_459, 10_218, 1_096, 6_420)
    assert reading.left_out == 238
    # 20,879 rows have both dates. Of those 223 have no sex, and 3 more a stay of over 60 days.
    held = (dogs["release_date"] - dogs["catch_date"]).dt.days
    assert (held.median(), held.count()) == (3, 20_879 - 223 - 3)
    assert dogs["vaccinated"].isna().all()
    assert (
        sum("male is marked pregnant" in str(problem.message) for problem in reading.problems) == 1
    )


def test_jamshedpurs_sightings(shared):
    seen = read(shared / "field/jamshedpur/dog_types.csv").tables["sightings"]
    types = seen["dog_type"].value_counts()
    assert (len(seen), seen["area"].nunique(), seen["walk"].nunique()) == (10_163, 10, 70)
    assert types[["females_notched", "males_notched"]].sum() == 3_303
    assert types[["females_unnotched", "males_unnotched", "lactating"]].sum() == 5_013


def test_pembas_transects(shared):
    reading = read(shared / "field/pemba/TransectData2013_2014.csv")
    passes = reading.tables["transects"]
    assert (len(passes), reading.left_out) == (241, 1)
    assert (passes["collared"].sum(), passes["uncollared"].sum()) == (1_435, 864)


def test_the_villages_histories(shared):
    dogs = read(shared / "field/villages/MARK_INPUT_updated.csv").tables["sighting_histories"]
    assert (len(dogs), set(dogs["area"])) == (610, set("12345"))
    assert set(dogs["history"].str.len()) == {4}


def test_the_households_of_pinhais(shared):
    flags = ("quantos_caes=dogs", "quantas_pessoas=people", "codigo_do_setor_censitario=area")
    reading = read(shared / "field/pinhais/banco1.csv", *flags)
    homes = reading.tables["households"]
    assert (len(homes), reading.left_out, (homes["dogs"] > 0).sum()) == (967, 263, 640)
    assert (homes["dogs"].sum(), homes["people"].sum()) == (1_258, 3_197)


def test_the_simulated_city(shared):
    readings = [read(path) for path in sorted((shared / "simulated-city").glob("*.csv"))]
    assert [list(r.tables) for r in readings] == [["recaptures"], ["street_counts"], ["surgeries"]]
    assert not any(reading.problems for reading in readings)
    assert register_figures(readings[2].tables["surgeries"])[2:] == (1_497, 17_868)


def test_what_cities_have_published(shared):
    paths = [path for path in (shared / "published").iterdir() if path.suffix != ".md"]
    readings = {path.stem: read(path) for path in paths}
    assert not any(reading.problems for reading in readings.values())
    assert {name: str(reading.summary) for name, reading in readings.items()} == {
        "lucknow-surgeries": "71,511 surgeries in 5 totals, September 2019 to December 2023",
        "lucknow-surveys": "2 survey results, December 2019 to December 2023",
        "mumbai-surgeries": "3,97,269 surgeries in 4 totals, October 1998 to March 2023",
        "mumbai-surveys": "2 survey results, January 2014 to January 2024",
        "small-ngo": "20,025 surgeries in 7 totals, April 2018 to March 2025, 60 areas and "
        "1 survey result, January 2022 to December 2022",
    }
    census = readings["small-ngo"].tables["survey_results"]
    assert census[["dogs", "people"]].to_numpy().tolist() == [[45_000, 1_250_000]]
