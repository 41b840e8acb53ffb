"""What runs again, and what does not."""

import json
import os
import signal
import subprocess
import sys
import time

COMPUTING = {"draw", "measure"}


def test_no_edit_that_cannot_change_a_result_makes_it_stale(toy):
    toy.replace("src/dynorc/solver.py", "    return", '    """A third."""\n\n    return')
    toy.append("src/dynorc/solver.py", "\n# A comment.\ndef unused():\n    return 1\n")
    toy.append("src/dynorc/never_loaded.py")
    toy.replace("src/dynorc/__init__.py", '__version__ = "', '__version__ = "1')
    toy.replace("scripts/common/runner/run.py", "Error in", "Failure in")
    toy.replace("envs/run.txt", "\njupyterlab==", "\njupyterlab==1")
    assert "Nothing to be done" in toy.snakemake()
    toy.commit()
    assert "is the code of this checkout" in toy.audit("publish")


def test_a_plot_edit_redraws_that_figure_alone(toy):
    toy.append("scripts/figure_1/plot.py")
    assert toy.planned() == {"plot_figure_1"}


def test_a_solver_edit_recomputes(toy):
    toy.append("src/dynorc/solver.py")
    assert toy.planned() == COMPUTING | {
        "tabulate",
        "plot_figure_1",
        "plot_figure_4",
        "judge_figure_4",
        "join_claims",
    }


def test_the_pin_of_a_loaded_package_recomputes(toy):
    toy.replace("envs/run.txt", "\nnumpy==", "\nnumpy==1")
    assert toy.planned() >= COMPUTING


def test_a_setting_reruns_only_what_uses_it(toy):
    assert toy.planned("--config", "toy={draws: 6}") == {"draw", "tabulate", "plot_figure_1"}


def test_a_new_seed_gives_new_numbers_and_no_new_download(toy):
    draws = [toy / f"results/laptop/raw/draws_{batch}.json" for batch in (0, 1)]
    before = [path.read_bytes() for path in draws]
    output = toy.snakemake("results/laptop/raw/draws_0.json", "--config", "seed=7")
    assert len({*before, draws[0].read_bytes()}) == 3
    assert "rule download" not in output


def test_a_killed_run_resumes_and_gives_the_same_tables(fresh_toy, published_toy):
    (fresh_toy / "results/hold").touch()
    command = [sys.executable, "-m", "snakemake", "--cores", "1", "--prioritize", "plot_figure_1"]
    run = subprocess.Popen(
        command, cwd=fresh_toy.path, env=fresh_toy.environment, start_new_session=True
    )
    try:
        deadline = time.monotonic() + 120
        while not (fresh_toy / "results/waiting").exists():
            assert run.poll() is None and time.monotonic() < deadline
            time.sleep(0.05)
        assert "cannot be locked" in fresh_toy.snakemake(status=1)  # a live run keeps its lock
    finally:
        os.killpg(run.pid, signal.SIGKILL)
        run.wait()
    assert not (fresh_toy / "results/laptop/raw/size.json").exists()
    finished = fresh_toy / "results/laptop/records/plot_figure_1.json"
    started = json.loads(finished.read_bytes())["started"]

    (fresh_toy / "results/hold").unlink()
    assert "rule draw" not in fresh_toy.make("paper", "CORES=1")
    assert json.loads(finished.read_bytes())["started"] == started
    assert not list(fresh_toy.path.glob("results/**/.partial*"))
    two_cores = str(published_toy / "results/laptop/tables")
    compared = fresh_toy.audit(
        "compare", "results/laptop/tables", "--against", two_cores, "--exact"
    )
    assert "6 of 6 tables agree exactly" in compared


def test_an_edit_to_one_function_reruns_its_jobs_once_and_both_commits_are_published(toy):
    toy.append("src/dynorc/never_loaded.py")
    toy.commit()
    toy.replace("scripts/toy/compute.py", '"half"', '"a part"')
    assert "  scripts/toy/compute.py" in toy.audit("verify")
    output = toy.snakemake()
    assert "rule measure" in output and "rule draw" not in output
    toy.commit()
    assert "is the code of this checkout" in toy.audit("publish")  # which asks Snakemake too
    records = (toy / "results/published/records").iterdir()
    assert len({json.loads(path.read_bytes())["commit"] for path in records}) == 2


def test_a_module_that_is_loaded_by_name_counts(toy):
    toy.append("scripts/figure_1/plot.py", "\n__import__('dynorc.on_demand')\n")
    toy.append("src/dynorc/on_demand.py")
    toy.snakemake("figure_1")
    toy.append("src/dynorc/on_demand.py")
    assert toy.planned() == {"plot_figure_1"}


def test_a_job_whose_record_is_lost_runs_again_after_an_edit(toy):
    (toy / "results/laptop/records/plot_figure_1.json").unlink()
    toy.append("scripts/figure_1/plot.py")
    assert toy.planned() == {"plot_figure_1"}


def test_a_figure_is_told_of_the_changed_settings_behind_it_and_of_no_others(toy):
    toy.replace("config.yaml", "draws: 5", "draws: 6")
    assert "plot_figure_4" not in toy.snakemake()
    record = json.loads((toy / "results/laptop/records/plot_figure_1.json").read_bytes())
    assert record["params"] == {"changed_settings": ["toy.draws=6"]}
