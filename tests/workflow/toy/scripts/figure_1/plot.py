def plot_figure_1(job):
    for path in job.outputs.values():
        path.write_bytes(b"Figure 1\n" + job.inputs.table.read_bytes())
