"""A study survives work on its plugin."""

import shutil
from pathlib import Path

import pytest

from actors.output.files import as_yaml
from actors.studies.directory import read_records
from antsat import InputError
from tests.support.commands import ROOT, execute, timeless
from tests.support.examples import saved
from tests.support.studies import small_study, study_here, table

VARIANTS = {"mine": {"topology": "gossip"}, "ring": {"topology": "ring_best"}}
STUDY = small_study(variants=VARIANTS)
REACH, FURTHER = "round * self.stride", "round * self.stride + 1"


def edit(file, old, new):
    text = Path(file).read_text()
    assert old in text
    Path(file).write_text(text.replace(old, new))


def resume(study=STUDY, plugins=("gossip.py",), out="out", **options):
    return study_here(study, out, resume=True, plugins=plugins, jobs=1, **options)


@pytest.fixture
def before():
    resume(plugins=[saved("gossip.py")])
    return table("out/trials.csv")


def test_comments_and_unused_plugins_change_nothing(before):
    edit("gossip.py", REACH, "(  # so far\n round*self.stride)")
    resume(plugins=[saved("restless.py"), "gossip.py"])
    assert table("out/trials.csv") == before


def test_a_real_change_names_its_variants_and_only_those_are_run_again(before):
    edit("gossip.py", REACH, FURTHER)
    with pytest.raises(
        InputError, match=r"trials of mine had .* plugin has changed.* --redo mine$"
    ):
        resume()
    with pytest.raises(InputError, match=r"trials of mine every=4 had .* --redo mine$"):
        resume(redo=["mine every=1"])
    assert table("out/trials.csv") == before

    Path("s.yaml").write_text(as_yaml(STUDY))
    words = ["--out", "out", "--plugin", "gossip.py", "--resume", "--redo", "mine"]
    assert "running 6 of 15 trials" in execute("study", "s.yaml", *words).stderr
    resume(out="whole")
    after = table("out/trials.csv")
    assert list(map(timeless, after)) == list(map(timeless, table("whole/trials.csv")))
    kept = [old["seconds"] == new["seconds"] for old, new in zip(before, after, strict=True)]
    assert kept == [row["variant"] != "mine" for row in after]


def test_the_old_trials_stay_until_all_new_ones_have_succeeded(before, capsys):
    edit("gossip.py", REACH, f"{FURTHER} + (self.every == 4 and int(open('ready').read()))")
    assert resume(redo=["mine"]).failures == 3
    assert table("out/trials.csv") == before
    assert "the old trials of mine every=1 and mine every=4 stay" in capsys.readouterr().out

    done = [each for each in read_records(Path("out"), "redo.jsonl") if not each.error]
    Path("ready").write_text("0")
    assert resume(redo=["mine"]).failures == 0
    assert "3 of the new trials are kept" in capsys.readouterr().out
    journal = list(read_records(Path("out")))
    assert (len(done), len(journal), Path("out/redo.jsonl").exists()) == (3, 15, False)
    assert all(each in journal for each in done)


def test_a_changed_setting_is_named_and_can_be_run_again(before):
    changed = STUDY | {"variants": VARIANTS | {"mine": {"topology": "gossip", "topology.lag": 1}}}
    with pytest.raises(InputError, match=r"topology\.lag was 0, and is now 1.* --redo mine$"):
        resume(changed)
    with pytest.raises(InputError, match='no variant is "min"; did you mean "mine"'):
        resume(changed, redo=["min"])
    with pytest.raises(InputError, match="--redo needs --resume"):
        study_here(changed, redo=["mine"])
    assert len(resume(changed, redo=["mine"]).rows()) == len(before)


def test_a_study_of_release_0_2_survives_comments_once_it_has_been_resumed():
    shutil.copytree(ROOT / "tests/released/0.2", ".", dirs_exist_ok=True)
    seconds = [row["seconds"] for row in table("study/trials.csv")]
    resume("study.yaml", [saved("gossip.py"), "plugin.py"], "study")
    edit("plugin.py", "import numpy as np", "import numpy as np  # for the tables")
    resume("study.yaml", ["plugin.py"], "study")
    assert [row["seconds"] for row in table("study/trials.csv")] == seconds
    edit("plugin.py", "> 0.9", "> 0.8")
    with pytest.raises(InputError, match=r"--redo moody$"):
        resume("study.yaml", ["plugin.py"], "study")


def test_the_variants_of_an_earlier_release_that_used_no_plugin_survive_any_edit():
    shutil.copytree(ROOT / "tests/released/0.1", ".", dirs_exist_ok=True)
    journal = Path("study/trials.jsonl")
    for record in {each.fingerprint: each for each in read_records(Path("study"))}.values():
        other = record.fingerprint[::-1]  # as if a plugin, since lost, had gone into it
        Path("study", record.scenario_file).rename(f"study/scenarios/{other}.yaml")
        journal.write_text(journal.read_text().replace(record.fingerprint, other))
    seconds = [row["seconds"] for row in table("study/trials.csv")]
    resume("study.yaml", [], "study")
    assert [row["seconds"] for row in table("study/trials.csv")] == seconds
