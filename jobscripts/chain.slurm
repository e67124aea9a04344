#!/bin/bash
# A run that is longer than one job. Each job does what run.slurm does, from the last checkpoint, and submits
# the next if it stopped for lack of time. A failure, scancel or -max_steps ends the chain.
#
#   sbatch -n 64 -t 24:00:00 jobscripts/chain.slurm -options_file case.opts -output_dir runs/case
#
# Keep run.slurm in the same folder. The next job gets this one's tasks, nodes, time, memory, partition,
# account, QOS, constraint and name; put any other sbatch option in an #SBATCH line here.
#
#SBATCH --job-name=fvfeec
#SBATCH --time=1:00:00
set -euo pipefail

fail() {
  echo "chain.slurm: $*" >&2
  exit 2
}

job_field() { squeue -h -j "$SLURM_JOB_ID" -o "$1"; }

submit_next() {
  local pair value options=()
  for pair in job-name:%j time:%l partition:%P account:%a qos:%q constraint:%f; do
    value=$(job_field "${pair#*:}")
    [[ -z $value || $value == '(null)' ]] || options+=("--${pair%:*}=$value")
  done
  for pair in ntasks:SLURM_NTASKS nodes:SLURM_JOB_NUM_NODES ntasks-per-node:SLURM_NTASKS_PER_NODE \
    cpus-per-task:SLURM_CPUS_PER_TASK mem:SLURM_MEM_PER_NODE mem-per-cpu:SLURM_MEM_PER_CPU; do
    value=$(printenv "${pair#*:}") && options+=("--${pair%:*}=$value")
  done
  sbatch "${options[@]}" --dependency="afterany:$SLURM_JOB_ID" "$script" "$@"
}

[[ -n ${SLURM_JOB_ID:-} ]] || fail "submit this script with sbatch"
# $0 is only SLURM's copy. Some releases show the arguments after the path.
script=$(job_field %o)
script=${script%" $*"}
[[ -f $(dirname "$script")/run.slurm ]] || fail "there is no run.slurm beside $script"

output_dir=
previous=
for word in "$@"; do
  [[ $previous != -output_dir ]] || output_dir=$word
  [[ $word != -restart ]] || fail "do not give -restart: the chain continues whatever run is in -output_dir"
  previous=$word
done
[[ -n $output_dir ]] || fail "give -output_dir DIR on the command line"

bash "$(dirname "$script")/run.slurm" "$@" -restart auto &
run=$!
terminated=false
# SLURM sends SIGTERM to the ranks too. It would kill them at once if this script ended first.
trap 'terminated=true' TERM
trap 'kill -USR1 $run' USR1
# A signal interrupts `wait`.
while kill -0 $run 2>/dev/null; do wait $run || true; done
status=0
wait $run || status=$?

stopped_by() { grep -Eqs "\"reason\": \"($1)\"" "$output_dir/summary.json"; }
if $terminated; then
  # After SIGTERM the launcher's status says nothing, so go by a summary that is younger than this job.
  if [[ $(job_field %r) == TimeLimit && $output_dir/summary.json -nt $0 ]] && stopped_by 'SIGTERM|wall_limit'; then
    submit_next "$@"
  fi
elif ((status == 0)) && stopped_by 'wall_limit|SIGUSR1'; then
  submit_next "$@"
fi
exit $status
