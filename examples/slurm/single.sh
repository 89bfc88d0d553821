#!/bin/bash
# One run on one node, which requeues itself until it is done.
#     sbatch single.sh graph.dgc -k 20
#SBATCH --ntasks=1 --cpus-per-task=32 --mem=16G --time=1:00:00
#SBATCH --requeue --open-mode=append --signal=USR1@120

# Slurm signals only what srun starts. Some versions of srun do not inherit --cpus-per-task.
srun --cpus-per-task="$SLURM_CPUS_PER_TASK" digraphclust cluster "$@" --deterministic \
    --checkpoint run.checkpoint -o labels.tsv --summary run.json
status=$?
if ((status == 75)); then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
