"""The claims of Figure 2, and control 2."""

from scripts.common.claims.claim import write_claims
from scripts.common.claims.judging import input_tables
from scripts.common.job import Job
from scripts.figure_2 import claims_controls as controls
from scripts.figure_2 import claims_examples as examples
from scripts.figure_2 import claims_sweep as sweep


def judge_figure_2(job: Job) -> None:
    tables, limits = input_tables(job), job.params
    eigenvalues, peaks = tables.figure_2cd_eigenvalues, tables.figure_2efg_peaks
    early, over_time = tables.figure_2h_runs, tables.control_2_runs
    estimates = tables.figure_2h_estimate_runs, tables.figure_2i_estimate
    sweeps = [
        sweep.Sweep.early(early, tables.figure_2i),
        sweep.Sweep.estimated(*estimates, over_time, limits),
    ]
    statements = [
        examples.expected_eigenvalue(eigenvalues, limits),
        examples.dense_separation(eigenvalues, limits),
        examples.sparse_overlap(eigenvalues, limits),
        *(examples.peak_time(peaks, model, limits) for model in examples.PANELS),
        *(examples.peak_curvature(peaks, model, limits) for model in examples.PANELS),
        examples.vanishes(peaks, limits),
        examples.no_gap(peaks, limits),
        sweep.decay(sweeps, limits),
        sweep.sparse_signal(sweeps, over_time, limits),
        sweep.critical_ratio(sweeps, limits),
        controls.noise_floor(early, limits),
        controls.single_time(over_time, limits),
        controls.maximum_at_limit(over_time, limits),
        *(controls.sketch(over_time, blocks, limits) for blocks in controls.BLOCKS),
    ]
    write_claims(job, statements)
