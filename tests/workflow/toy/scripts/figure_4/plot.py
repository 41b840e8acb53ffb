def plot_figure_4(job):
    for path in job.outputs.values():
        path.write_bytes(b"Figure 4\n" + job.inputs.table.read_bytes())
