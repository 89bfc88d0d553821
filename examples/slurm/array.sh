#!/bin/bash
# One run for each k. A task that ends with status 75 resumes when it is submitted again.
#     sbatch array.sh graph.dgc
#SBATCH --array=2-20 --ntasks=1 --cpus-per-task=8 --mem=8G --time=0:30:00

k=$SLURM_ARRAY_TASK_ID
digraphclust cluster "$@" -k "$k" --time-limit 1700 \
    --checkpoint "k$k.checkpoint" -o "k$k.tsv" --summary "k$k.json"
