import pytest
from click.testing import CliRunner

from dogpop_core import sources
from dogpop_core.cli import main
from dogpop_core.store import Store


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def project(*options):
    result = run("project", "--programme=town", "--years=1", *options)
    assert result.exit_code == 0, result.output
    return result.output


@pytest.fixture
def register(tmp_path):
    path = tmp_path / "register.csv"
    rows = (f"2024-{month:02}-15,F,T{month}-{n}" for month in range(1, 7) for n in range(30))
    path.write_text("\n".join(["date,sex,dog_id", *rows]))
    return path


@pytest.fixture
def store(data_folder, register, monkeypatch):
    monkeypatch.delenv("DOGPOP_CACHE")
    assert run("import", "--programme=Town", register).exit_code == 0
    Store(data_folder).save_settings("Town", {"adults": "2000"})
    return Store(data_folder)


@pytest.mark.parametrize("options", [(), ("--json",)])
def test_an_unchanged_programme_prints_the_same_without_being_opened(store, monkeypatch, options):
    fresh = project(*options)
    monkeypatch.setattr(sources, "whole", pytest.fail)
    assert project(*options) == fresh
    assert "\x1b" not in fresh


def test_another_plan_language_setting_or_record_is_never_replayed(store, monkeypatch):
    said = [project(), project("--spays-per-month=5"), project("--set=spay_cost=7")]
    said.append(project("--language=hi"))
    monkeypatch.setenv("DOGPOP_LANGUAGE", "hi")
    assert project() == said[-1]
    monkeypatch.delenv("DOGPOP_LANGUAGE")
    store.save_settings("Town", {"adults": "2000", "spay_cost": "9"})
    said.append(project())
    store.undo("Town", 1, by="a manager")
    said.append(project())
    assert len(set(said)) == len(said)


def test_a_deleted_programme_is_refused_and_leaves_nothing(store, data_folder):
    project()
    store.delete_programme("Town")
    assert "There is no programme" in run("project", "--programme=town", "--years=1").output
    assert not list((data_folder / "cache").iterdir())


def test_nothing_is_kept_of_files(register, data_folder, monkeypatch):
    monkeypatch.delenv("DOGPOP_CACHE")
    assert run("project", register, "--set=adults=2000", "--years=1").exit_code == 0
    assert not data_folder.exists()
