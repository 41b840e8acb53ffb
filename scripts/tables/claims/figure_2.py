"""The claims of Figure 2, and control 2."""

from scripts.job import Job
from scripts.tables.claim import write_claims
from scripts.tables.claims import _gap_controls as controls
from scripts.tables.claims import _gap_examples as examples
from scripts.tables.claims import _gap_sweep as sweep
from scripts.tables.judging import input_tables


def claims(job: Job) -> None:
    tables, limits = input_tables(job), job.params
    estimates = tables.estimated_sweep, tables.estimated_critical
    sweeps = [
        sweep.Sweep.early(tables.sweep, tables.critical),
        sweep.Sweep.estimated(*estimates, tables.over_time, limits),
    ]
    statements = [
        examples.expected_eigenvalue(tables.eigenvalues, limits),
        examples.dense_separation(tables.eigenvalues, limits),
        examples.sparse_overlap(tables.eigenvalues, limits),
        *(examples.peak_time(tables.peaks, model, limits) for model in examples.PANELS),
        *(examples.peak_curvature(tables.peaks, model, limits) for model in examples.PANELS),
        examples.vanishes(tables.peaks, limits),
        examples.no_gap(tables.peaks, limits),
        sweep.decay(sweeps, limits),
        sweep.sparse_signal(sweeps, tables.over_time, limits),
        sweep.critical_ratio(sweeps, limits),
        controls.noise_floor(tables.sweep, limits),
        controls.single_time(tables.over_time, limits),
        controls.maximum_at_limit(tables.over_time, limits),
        *(controls.sketch(tables.over_time, blocks, limits) for blocks in controls.BLOCKS),
    ]
    write_claims(job, statements)
