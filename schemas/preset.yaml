description: The size of the run.
enum: [quick, laptop, full]
