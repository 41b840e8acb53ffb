"""What `dynorc cluster` prints."""

from dynorc.explore import wording
from dynorc.explore.findings import Findings, Profile
from dynorc.messages import counted

_LISTED = 10  # communities of the first partition
_LISTED_ELSEWHERE = 3  # communities of the other partitions, and bottlenecks
_LONGEST = 32  # characters of a name


def summary(findings: Findings, automatic: bool = False) -> str:
    """`automatic` says whether the method was left to `auto`."""
    method = findings.curvature.method
    lines = [_printable(wording.title(findings)), wording.headline(findings), ""]
    lines += wording.notes(findings)
    lines += [f"--method auto chose {method}, from the size of the network."] * automatic
    lines.append(wording.outcome(findings))
    for profile in findings.profiles:
        lines += [
            "",
            f"{wording.scale_name(profile)} ({' and '.join(profile.columns)} in the files)",
        ]
        details = wording.scale_facts(findings, profile) + _communities(findings, profile)
        lines += [f"  {line}" for line in details]
    lines += ["", f"The worst bottlenecks ({wording.which_worst(findings)})"]
    for row in findings.worst[:_LISTED_ELSEWHERE]:
        edge = findings.bottlenecks.order[row]
        ends = " - ".join(_short(findings.names[node]) for node in findings.curvature.pairs[edge])
        score = f"{wording.separation(findings)} {findings.bottlenecks.separation[edge]:.3f}"
        lines.append(f"  row {row + 1:,}: {ends}, {score}")
    lines += [f"  {line}" for line in wording.tied_edges(findings)]
    return "\n".join(lines)


def _communities(findings: Findings, profile: Profile) -> list[str]:
    sizes, lines = profile.scale.sizes, []
    most = _LISTED if profile is findings.lead else _LISTED_ELSEWHERE
    for number, size in enumerate(sizes[: most + (len(sizes) == most + 1)].tolist()):
        label, names = wording.known_by(findings, profile, number, _short)
        nodes = counted(size, "node") + f", {label}" * bool(label)
        lines.append(f"#{number}: {nodes}, around {'; '.join(names)}")
    if len(rest := sizes[len(lines) :]):
        lines.append(f"and {len(rest):,} more of {wording.span(rest)}")
    return lines


def _short(text: str) -> str:
    return _printable(text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "...")


def _printable(text: str) -> str:
    """A file's text must not steer the terminal."""
    return "".join(x if x.isprintable() else repr(x)[1:-1] for x in text)
