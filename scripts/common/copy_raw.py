"""For an experiment whose raw result is already a tidy table."""

import pandas as pd

from scripts.common.job import Job
from scripts.common.raw import load_raw
from scripts.common.tidy import write_table


def copy_raw(job: Job) -> None:
    """Each output is the data frame of the same name, from all the batches in turn."""
    batches = [load_raw(path) for path in job.inputs.batches]
    for name, path in job.outputs.items():
        write_table(pd.concat(batch[name] for batch in batches), path, digits=5)
