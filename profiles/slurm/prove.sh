#!/usr/bin/env bash
# Usage: sudo env "PATH=$PATH" profiles/slurm/prove.sh [TARGET...] [KEY=VALUE...]
#
# Builds the targets (figure_1 by default) of the preset quick twice, in two copies of the last
# commit: on a real one-node Slurm, and without it. Then checks that the tables are identical.
# Settings go to --config, and a file among them needs its absolute path. If FIGURES names a
# folder, the figures that Slurm made are copied there.
#
# Needs Linux, root, the activated .venv, and Debian's slurmctld, slurmd, slurm-client, munge and
# iproute2. Slurm's daemons listen on every interface, so all runs in namespaces of its own: a
# network with only loopback, private /etc/slurm and /run, and processes that end with this script.
set -euo pipefail

if [ $$ != 1 ]; then
    for tool in git ip mungekey sbatch slurmctld slurmd snakemake unshare; do
        command -v $tool >/dev/null || { echo "$tool is not on the PATH" >&2 && exit 1; }
    done
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    for copy in slurm local; do
        git clone --quiet "$(dirname "$0")/../.." "$work/$copy"
        # Kernels that are already compiled spare each copy a minute. Stale ones are ignored.
        (cd "$(dirname "$0")/../.." && find src -name '*.nb[ic]' -exec cp --parents -t "$work/$copy" {} +)
    done
    work=$work FIGURES=${FIGURES:+$(realpath "$FIGURES")} unshare --net --mount --uts --pid --fork --kill-child --mount-proc \
        bash "$0" "$@"
    exit
fi
cd "${work:?}"
targets=() settings=(preset=quick)
for argument in "$@"; do
    if [[ $argument == *=* ]]; then settings+=("$argument"); else targets+=("$argument"); fi
done
set -- "${targets[@]:-figure_1}"

hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, no address resolves
# The executor drops SLURM_CONF, so the configuration has to be in its default place.
for folder in /etc/slurm /etc/munge /run /var/lib/munge; do
    mount -t tmpfs -o mode=755 none $folder
done
mkdir /run/munge state spool

cat >/etc/slurm/slurm.conf <<CONF
ClusterName=loopback
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MinJobAge=600
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=main Nodes=localhost Default=YES State=UP
CONF

mungekey --create
munged --foreground 2>munged.log &
for _ in $(seq 30); do munge --no-input >/dev/null 2>&1 && break || sleep 1; done
slurmctld -D 2>slurmctld.log &
slurmd -D 2>slurmd.log &
for _ in $(seq 60); do [ "$(sinfo --noheader --format %T 2>&1)" = idle ] && break || sleep 1; done
sinfo --noheader --format %T | grep -qx idle || { tail ./*.log && exit 1; }

# This Slurm has no accounting database, hence squeue and no account.
cd "$work/slurm"
timeout --kill-after 10 1800 snakemake "$@" --profile profiles/slurm --quiet rules \
    --slurm-status-command squeue --slurm-no-account --slurm-init-seconds-before-status-checks 5 \
    --show-failed-logs --config "${settings[@]}"
squeue --states all --Format JobID:4,State:11,NumCPUs:5,MinMemory:11,TimeLimit:11,OverSubscribe:15,Comment:60
[ "$(squeue --states all --noheader --format %T | sort -u)" = COMPLETED ]
[ -z "$FIGURES" ] || cp -r figures/quick/. "$FIGURES"

cd "$work/local"
snakemake "$@" --cores 1 --quiet all --config "${settings[@]}"
python -m scripts.audit compare --exact "$work/slurm/results/quick/tables" --against results/quick/tables
echo "Every job completed on $(sinfo --version)."
