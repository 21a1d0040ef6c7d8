#!/usr/bin/env bash
# Runs a study as a Slurm job array, and merges the shards once all have succeeded.
#
#   bash slurm-study.sh PIPELINE OUT SHARDS [sbatch options, such as --cpus-per-task=8 --time=2:00:00]
#
# The pipeline, its inputs, OUT and supou must be at the same paths on every node. Set SUPOU if the tool is not on the PATH.
# --array and --dependency go to the shards alone, since the merge must run once, and after them.
# If a task fails or runs out of time, give the same command again: finished runs are kept.
set -euo pipefail

if [ $# -lt 3 ] || ! [[ $3 =~ ^[1-9][0-9]*$ ]]; then
  echo "Usage: $0 PIPELINE OUT SHARDS [sbatch options]" >&2
  exit 2
fi
export SUPOU=${SUPOU:-supou} PIPELINE=$1 OUT=$2 SHARDS=$3
shift 3

# sbatch takes any unambiguous start of a long option, and lets short options that have no value lead another, as in -Hd.
long_option='^--(ar|arr|arra|array|dep|depe|depen|depend|depende|dependen|dependenc|dependency)(=.*)?$'
short_option='^-([HOQsvW]*)[ad](.*)$'
merge_options=()
value_follows=false
for option in "$@"; do
  if $value_follows; then
    value_follows=false
  elif [[ $option =~ $long_option ]]; then
    [ -n "${BASH_REMATCH[2]}" ] || value_follows=true
  elif [[ $option =~ $short_option ]]; then
    [ -z "${BASH_REMATCH[1]}" ] || merge_options+=("-${BASH_REMATCH[1]}")
    [ -n "${BASH_REMATCH[2]}" ] || value_follows=true
  else
    merge_options+=("$option")
  fi
done

"$SUPOU" check "$PIPELINE"
mkdir -p "$OUT"

array=$(sbatch --parsable --export=ALL --job-name=supou-shard --array="1-$SHARDS" --output="$OUT/shard-%a.log" "$@" <<'TASK'
#!/bin/sh
exec "$SUPOU" run "$PIPELINE" --out "$OUT" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" --resume --threads "${SLURM_CPUS_PER_TASK:-1}"
TASK
)

# sbatch also takes an array from the environment. A site with several clusters answers with "job;cluster".
unset SBATCH_ARRAY_INX
sbatch --export=ALL --job-name=supou-merge --kill-on-invalid-dep=yes --output="$OUT/merge.log" \
  ${merge_options[@]+"${merge_options[@]}"} --dependency="afterok:${array%%;*}" <<'TASK'
#!/bin/sh
exec "$SUPOU" merge "$OUT" --pipeline "$PIPELINE" --threads "${SLURM_CPUS_PER_TASK:-1}"
TASK
