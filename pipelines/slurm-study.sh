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
SUPOU=$(command -v "${SUPOU:-supou}") || { echo "supou was not found. Set SUPOU to its path." >&2; exit 2; }
PIPELINE=$1 OUT=$2 SHARDS=$3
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

# The jobs get their values in their own text, since the user's --export may pass them no variables.
prelude=$(echo '#!/bin/bash'; declare -p SUPOU PIPELINE OUT SHARDS)

# Logs carry the job's number, so that they replace no file. Slurm reads a % in their path as the start of a code, unless it is doubled.
logs=${OUT//%/%%}

# A job uses the cores that it asked for. If it named no number, as under --exclusive, it uses all that it was given.
array=$(sbatch --parsable --export=ALL --job-name=supou-shard --array="1-$SHARDS" --output="$logs/shard-%A-%a.log" "$@" <<TASK
$prelude
exec "\$SUPOU" run "\$PIPELINE" --out "\$OUT" --shard "\$SLURM_ARRAY_TASK_ID/\$SHARDS" --resume --threads "\${SLURM_CPUS_PER_TASK:-\${SLURM_CPUS_ON_NODE:-1}}"
TASK
)

# sbatch also takes an array from the environment. A site with several clusters answers with "job;cluster".
unset SBATCH_ARRAY_INX
sbatch --export=ALL --job-name=supou-merge --kill-on-invalid-dep=yes --output="$logs/merge-%j.log" \
  ${merge_options[@]+"${merge_options[@]}"} --dependency="afterok:${array%%;*}" <<TASK
$prelude
exec "\$SUPOU" merge "\$OUT" --pipeline "\$PIPELINE" --threads "\${SLURM_CPUS_PER_TASK:-\${SLURM_CPUS_ON_NODE:-1}}"
TASK
