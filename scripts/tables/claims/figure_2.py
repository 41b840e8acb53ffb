"""The claims of Figure 2, and control 2."""

from scripts.job import Job
from scripts.tables.claim import write_claims
from scripts.tables.claims import _gap_examples as examples
from scripts.tables.claims import _gap_sweep as sweep
from scripts.tables.judging import input_tables


def claims(job: Job) -> None:
    tables, limits = input_tables(job), job.params
    statements = [
        examples.expected_eigenvalue(tables.eigenvalues, limits),
        examples.dense_separation(tables.eigenvalues, limits),
        examples.sparse_overlap(tables.eigenvalues, limits),
        *(examples.peak_time(tables.peaks, model, limits) for model in examples.PANELS),
        *(examples.peak_curvature(tables.peaks, model, limits) for model in examples.PANELS),
        examples.vanishes(tables.peaks, limits),
        examples.no_gap(tables.peaks, limits),
        sweep.decay(tables.sweep, tables.critical, limits),
        sweep.sparse_signal(tables.sweep, tables.over_time, limits),
        sweep.critical_ratio(tables.critical, limits),
        sweep.noise_floor(tables.sweep, limits),
        sweep.single_time(tables.over_time, limits),
        sweep.maximum_at_limit(tables.over_time, limits),
    ]
    write_claims(job, statements)
