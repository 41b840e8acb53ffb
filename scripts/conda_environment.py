"""`make environment`: write envs/environment.yaml with the pins of envs/run.txt.

The file cannot simply refer to run.txt. Snakemake copies it elsewhere before it builds the
environment or a container, and builds again only when the file itself changes.
"""

import re
from pathlib import Path

ENVIRONMENT = Path("envs/environment.yaml")
_HEAD = """\
# Written by `make environment`, from envs/run.txt.
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
"""


def environment() -> str:
    requirements = Path("envs/run.txt").read_text(encoding="utf-8")
    pins = re.findall(r"^(\w.*?)(?: \\)?$", requirements, re.M)
    return _HEAD + "".join(f"      - {pin}\n" for pin in pins)


if __name__ == "__main__":
    ENVIRONMENT.write_text(environment(), encoding="utf-8")
