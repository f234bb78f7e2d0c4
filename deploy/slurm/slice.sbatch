#!/usr/bin/env bash
# One task of the job array that deploy/slurm/submit starts. Arguments: TOCSIN SCENARIO SLICES
#SBATCH --job-name=tocsin-slice
#SBATCH --cpus-per-task=2
#SBATCH --mem=2G
#SBATCH --requeue
#SBATCH --output=shard-%a.log
#SBATCH --open-mode=append
set -euo pipefail
tocsin=$1
scenario=$2
slices=$3
index=$SLURM_ARRAY_TASK_ID
max_restarts=3
status_after_sigkill=137

# Java sees a job's limits only where Slurm enforces them with cgroups.
limits="-XX:ActiveProcessorCount=${SLURM_CPUS_PER_TASK:-1}"
[ "${SLURM_MEM_PER_NODE:-0}" = 0 ] || limits+=" -XX:MaxRAM=${SLURM_MEM_PER_NODE}m"
export TOCSIN_JAVA_OPTS="$limits ${TOCSIN_JAVA_OPTS:-}"

status=0
"$tocsin" run "$scenario" --shard "$index/$slices" --json >"shard-$index.part" || status=$?
if [ $status = 0 ]; then
  # Only a whole summary gets the name that the merge looks for.
  mv "shard-$index.part" "shard-$index.json"
elif [ $status = $status_after_sigkill ] && [ "${SLURM_RESTART_COUNT:-0}" -lt $max_restarts ]; then
  # Slurm itself requeues a task whose node failed, but not one whose process was killed.
  echo "slice $index was killed, and is requeued" >&2
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_$index"
fi
exit $status
