#!/bin/bash
# One run on many nodes, with a rank on each. After status 75, submit it again to resume.
#     sbatch mpi.sh graph.dgc -k 20
#SBATCH --nodes=16 --ntasks-per-node=1 --cpus-per-task=32 --time=2:00:00 --signal=USR1@300

# pmix suits Open MPI, and pmi2 suits MPICH. `srun --mpi=list` shows what a cluster has.
srun --mpi="${SLURM_MPI_TYPE:-pmix}" --cpus-per-task="$SLURM_CPUS_PER_TASK" \
    digraphclust-mpi cluster "$@" --checkpoint run.checkpoint -o labels.tsv --summary run.json
