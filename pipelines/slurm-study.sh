#!/usr/bin/env bash
# Runs a study as a Slurm job array, and merges the shards once all have succeeded.
#
#   bash slurm-study.sh PIPELINE OUT SHARDS [sbatch options, such as --cpus-per-task=8 --time=2:00:00]
#
# The pipeline, its inputs, OUT and supou must be at the same paths on every node. Set SUPOU if the tool is not on the PATH.
# If a task fails or runs out of time, give the same command again: finished runs are kept.
set -euo pipefail

if [ $# -lt 3 ] || ! [[ $3 =~ ^[1-9][0-9]*$ ]]; then
  echo "Usage: $0 PIPELINE OUT SHARDS [sbatch options]" >&2
  exit 2
fi
export SUPOU=${SUPOU:-supou} PIPELINE=$1 OUT=$2 SHARDS=$3
shift 3

"$SUPOU" check "$PIPELINE"
mkdir -p "$OUT"

array=$(sbatch --parsable --export=ALL --job-name=supou-shard --array="1-$SHARDS" --output="$OUT/shard-%a.log" "$@" <<'TASK'
#!/bin/sh
exec "$SUPOU" run "$PIPELINE" --out "$OUT" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" --resume --threads "${SLURM_CPUS_PER_TASK:-1}"
TASK
)

# A site with several clusters answers with "job;cluster".
sbatch --export=ALL --job-name=supou-merge --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes --output="$OUT/merge.log" "$@" <<'TASK'
#!/bin/sh
exec "$SUPOU" merge "$OUT" --pipeline "$PIPELINE" --threads "${SLURM_CPUS_PER_TASK:-1}"
TASK
