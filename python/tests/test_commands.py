import datetime
import json
import pickle
import subprocess
import xml.etree.ElementTree as xml
from pathlib import Path
from typing import Any

import pandas as pd
import pytest
from conftest import ROOT

import railmilp

CALLS = {
    "train": ["=S 1", "=S 1", "=S 1", "007", "007"],
    "station": ["Bern", "Münsingen", "NA", "Bern", "NA"],
    "arrival": [None, "8:15", "8:26", None, "8:36"],
    "departure": ["8:05", "8:16", None, "8:20", None],
}


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("junction", "dispatch"),
        ("valley", "revision"),
        ("corridor", "corridor"),
        ("lakeside", "periodic"),
        ("", "pesp"),
    ],
)
def test_every_kind_is_solved_as_the_command_checks_it(name: str, kind: str, network: Path, program: str) -> None:
    problem = railmilp.example(name) if name else railmilp.read(network)
    result = railmilp.solve(problem, time_limit=20 if kind != "periodic" else 1.5, threads=1, quiet=True)
    problem.save("problem.json.gz")
    result.save("timetable.json")
    checked = subprocess.run([program, "check", "problem.json.gz", "timetable.json", "--json"], capture_output=True)
    assert problem.kind == kind
    assert json.loads(checked.stdout)["objective"] == result.objective == result.to_dict()["objective_value"]
    assert result.status == "optimal" or kind == "periodic"
    assert len(result.timetable) >= 3
    assert railmilp.read(problem.to_dict()).to_dict() == railmilp.read("problem.json.gz").to_dict()


def test_a_timetable_has_typed_columns_and_is_saved_in_any_format() -> None:
    result = pickle.loads(pickle.dumps(railmilp.solve(ROOT / "examples/junction.json", threads=1)))
    table = result.timetable
    result.save("timetable.csv")
    assert (result.status, result.objective, result.bound, result.gap) == ("optimal", 960, 960, 0)
    assert (table.start.dt.total_seconds() == table.start_seconds).all()
    assert table.cost.sum() == 960
    assert pd.read_csv("timetable.csv").start_seconds.tolist() == table.start_seconds.tolist()


def test_frames_cross_with_their_own_spelling_and_come_back() -> None:
    stations = pd.DataFrame({"km": [0, 7.125, 31]}, index=pd.Index(["Bern", "Münsingen", "NA"], name="station"))
    problem = railmilp.read(pd.DataFrame(CALLS), stations, kind="corridor", from_="Bern", to="NA")
    table = railmilp.solve(problem, threads=1).timetable
    assert [station["km"] for station in problem.to_dict()["stations"]] == [0, 7.125, 31]
    assert table.train.unique().tolist() == ["=S 1", "007"]
    assert table.station.unique().tolist() == ["Bern", "Münsingen", "NA"]
    assert table.departure[0] == pd.Timedelta("08:05:00") and pd.isna(table.arrival[0])
    again = railmilp.read({"calls": table[["train", "station", "arrival", "departure"]], "line": stations})
    assert again.to_dict()["trains"] == problem.to_dict()["trains"]


def test_an_import_warns_of_what_it_leaves_out() -> None:
    with pytest.warns(UserWarning, match="left_out"):
        problem = railmilp.import_table(pd.DataFrame(CALLS).assign(driver="Kim"))
    assert "driver" in str(problem.report["left_out"])
    assert "railmilp-call" not in str(problem.report)


def test_a_feed_is_imported() -> None:
    feed = {
        "stops": "stop_id,stop_name\na,Alder\nb,Birch",
        "routes": "route_id,route_type\nr,2",
        "trips": "route_id,service_id,trip_id\nr,s,T1",
        "calendar_dates": "service_id,date,exception_type\ns,20240506,1",
        "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
        "T1,8:00:00,8:00:00,a,1\nT1,8:09:00,8:09:00,b,2",
    }
    Path("-feed").mkdir()
    for name, text in feed.items():
        Path("-feed", f"{name}.txt").write_text(text + "\n")
    problem = railmilp.import_gtfs("-feed", date=datetime.date(2024, 5, 6), route=["r"], profit=7.0)
    assert railmilp.solve(problem, threads=1).objective == 7


@pytest.mark.parametrize("importer", [railmilp.import_netzgrafik, railmilp.import_sbb])
def test_an_importer_names_the_file_that_it_refuses(importer: Any) -> None:
    Path("other.json").write_text("[1]")
    with pytest.raises(railmilp.Error, match="other.json"):
        importer("other.json")


def test_keywords_follow_the_flags() -> None:
    problem, limit = railmilp.example("junction"), datetime.timedelta(minutes=1)
    result = railmilp.solve(
        problem, method="milp", time_limit=limit, big_m="bounds", seed=None, output=["a.csv", "b.json"]
    )
    assert (result.details["method"], result.objective) == ("milp", 960)
    assert Path("a.csv").exists() and railmilp.check(problem, "b.json")
    assert {"vie1", "vie3"} <= set(railmilp.formulate(problem, editable=False, cuts=["vie1", "vie3"]).rows.family)
    with pytest.warns(UserWarning, match="ignores --big-m") as warned:
        railmilp.solve(problem, method="smt", big_m="bounds", threads=1)
    assert warned[0].filename == __file__
    with pytest.raises(railmilp.Error, match="--time-limit"):
        railmilp.solve(problem, time_limt=1)


def test_a_delayed_timetable_is_checked_compared_and_saved() -> None:
    problem = railmilp.example("requests")
    plan = railmilp.solve(problem, threads=1)
    plan.save("plan.json")
    late = railmilp.solve(problem, plan="plan.json", delay={"P1@Fen": datetime.timedelta(minutes=4)}, threads=1)
    late.save("plan.json")
    assert late.timetable.query("train == 'P1'").delay_seconds.max() >= 240
    assert railmilp.check(problem, late) and not railmilp.check(problem, "plan.json")

    problem = railmilp.example("junction")
    plan = railmilp.solve(problem, threads=1)
    late = railmilp.solve(problem, plan=plan, delay=["IC501=10m", "S3=1m"], threads=1)
    difference = railmilp.diff(problem, plan, late.to_dict())
    assert (difference.objective_a, difference.objective_b) == (960, late.objective)
    assert "IC501" in set(difference.changes.train) and "IC501" in difference._repr_html_()
    assert railmilp.diff(problem, plan, plan).changes.train.empty


def test_check_lists_broken_rules() -> None:
    problem = railmilp.example("junction")
    solution = railmilp.solve(problem, threads=1).to_dict()
    assert railmilp.check(problem, solution).violations.empty
    solution["events"][-1]["time"] = solution["events"][-2]["time"] - 1
    verdict = railmilp.check(problem, solution)
    assert not verdict and verdict.objective is None and len(verdict.violations.message) > 0
    assert "IC501" in " ".join(railmilp.check(problem).violations.message)


def test_infeasible_is_a_status_with_reasons() -> None:
    content = railmilp.example("junction").to_dict()
    content["trains"][0][-1]["start_ub"] = pd.Series([130]).iloc[0]
    result = railmilp.solve(content, threads=1)
    assert (result.status, result.objective, result._repr_svg_()) == ("infeasible", None, None)
    assert "IC501" in " ".join(result.reasons)
    with pytest.raises(railmilp.Error, match="no timetable: the status is infeasible"):
        result.save("none.json")


def test_a_generated_problem_is_also_written() -> None:
    assert railmilp.generate("dispatch", trains=3, output="g.json").to_dict() == railmilp.read("g.json").to_dict()


def test_a_solution_is_a_dict_even_without_its_objective_and_never_a_table() -> None:
    problem = railmilp.example("junction")
    result = railmilp.solve(problem, threads=1)
    assert railmilp.solve(problem, plan={"events": result.to_dict()["events"]}, threads=1).objective == 960
    with pytest.raises(TypeError, match="a solution is a railmilp.Result, a path or a dict, not a DataFrame"):
        railmilp.check(problem, result.timetable)


def test_errors_carry_the_message_of_the_command() -> None:
    Path("line.json").write_text('{"kind": "corridr"}')
    with pytest.raises(railmilp.Error, match=r'^line.json: kind: "corridr" is unknown.*"corridor"'):
        railmilp.read("line.json")
    with pytest.raises(railmilp.Error, match="missing.json"):
        railmilp.solve("missing.json")
    with pytest.raises(railmilp.Error, match="junction"):
        railmilp.example("--junktion")


def test_text_stays_text() -> None:
    text = "--x $(touch a) `touch b`; 'c\" <&>"
    result = railmilp.solve(railmilp.example("junction"), threads=1)
    result.save(f"{text}.json")
    assert text in "".join(xml.fromstring(railmilp.plot(result, title=text).svg).itertext())
    assert sorted(path.name for path in Path().iterdir()) == [f"{text}.json", "scratch"]


def test_pictures() -> None:
    problem = railmilp.example("valley")
    result = railmilp.solve(problem, threads=1)
    for shown in problem, result, railmilp.plot(problem, result, view="platforms", against=result):
        assert "G90" in "".join(xml.fromstring(shown._repr_svg_() or "").itertext()) or shown is problem
    railmilp.plot(result).save("line.pdf")
    assert Path("line.pdf").read_bytes().startswith(b"%PDF")


def test_compare_gives_a_row_for_each_rung() -> None:
    rungs = railmilp.compare(railmilp.example("junction"), quiet=True)
    assert len(rungs) > 3 and set(rungs.objective) == {960}
    assert rungs.lp_bound.max() > rungs.lp_bound[0]
