#!/usr/bin/env bash
# Starts a Slurm cluster of one node, and runs the jobs of examples/slurm/ on it. Needs root.
# Its arguments go to unittest. BUILD_DIR names the build.
set -euo pipefail
cd "$(dirname "$0")/../.."

# In these namespaces only the loopback device exists, and the daemons end when this script does.
if (($$ != 1)); then
    ./dev need slurmctld slurmd slurm-client munge iproute2 procps
    ./dev build
    exec unshare --net --pid --mount-proc --kill-child tests/slurm/run.sh "$@"
fi
ip link set lo up
# Slurm resolves names with AI_ADDRCONFIG, which finds nothing if 127.0.0.1 is the only address.
ip address add 127.0.0.2/8 dev lo

state=$(mktemp -d)
trap 'rm -rf "$state"' EXIT
chmod 755 "$state"
mungekey --create --keyfile "$state/munge.key"
munged --key-file "$state/munge.key" --socket "$state/munge.socket" --pid-file "$state/munge.pid" \
    --log-file "$state/munge.log" --seed-file "$state/munge.seed"

# The node claims the size that the examples ask for. A requeued job waits for cred_expire seconds.
export SLURM_CONF=$state/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
AuthInfo=socket=$state/munge.socket,cred_expire=10
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=2
SlurmdParameters=config_overrides
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=64 RealMemory=65536
PartitionName=all Nodes=ALL Default=YES
END
slurmctld
slurmd

export OMPI_MCA_mpi_yield_when_idle=1 # the ranks may have to share a core
build=$(realpath "${BUILD_DIR:-build}")
export DIGRAPHCLUST=$build/digraphclust PATH=$build:$PATH PYTHONPATH=tests/support:tests/slurm
if ! timeout 60 srun true || ! python3 -B -m unittest --verbose test_jobs "$@"; then
    tail -n 30 "$state"/slurm*.log >&2
    exit 1
fi
