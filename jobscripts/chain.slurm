#!/bin/bash
# A run that is longer than one job. Each job does what run.slurm does, from the last checkpoint, and submits
# the next if it stopped for lack of time. A failure, scancel or -max_steps ends the chain.
#
#   sbatch -n 64 -t 24:00:00 jobscripts/chain.slurm -options_file case.opts -output_dir runs/case
#
# Keep run.slurm in the same folder. The next job gets this one's tasks, nodes, time, memory, partition,
# account, QOS, constraint, name and array index; put any other sbatch option in an #SBATCH line here.
#
#SBATCH --job-name=fvfeec
#SBATCH --time=1:00:00
set -euo pipefail

tell() { echo "chain.slurm: $*" >&2; }

fail() {
  tell "$@"
  exit 2
}

# The user's SQUEUE_ variables could hide the job, and an array's siblings may be listed with it.
job_field() (
  unset "${!SQUEUE_@}"
  squeue -h -j "$SLURM_JOB_ID" -o "%A $1" | sed -n "s/^$SLURM_JOB_ID //p"
)

options=()
submit_next() {
  local pair value
  for pair in job-name:%j time:%l partition:%P account:%a qos:%q constraint:%f array:%K; do
    value=$(job_field "${pair#*:}")
    [[ -z $value || $value == '(null)' || $pair=$value == array:%K=N/A ]] || options+=("--${pair%:*}=$value")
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
arguments="$*"
script=${script%" ${arguments%%$'\n'*}"}
[[ -f $(dirname "$script")/run.slurm ]] || fail "there is no run.slurm beside $script"

output_dir=
previous=
for word in "$@"; do
  [[ $previous != -output_dir ]] || output_dir=$word
  [[ $word != -restart ]] || fail "do not give -restart: the chain continues whatever run is in -output_dir"
  previous=$word
done
[[ -n $output_dir ]] || fail "give -output_dir DIR on the command line"

# Changes whenever a run writes that file. Ages would not do, since the file server has its own clock.
stamp() { stat -c '%i %y' -- "$output_dir/$1" 2>/dev/null || true; }
is_new() { [[ -e $output_dir/$1 && $(stamp "$1") != "$2" ]]; }
old_summary=$(stamp summary.json)
old_checkpoint=$(stamp checkpoint.h5)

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
# The launcher may end before SLURM's SIGTERM has gone round, and that must not hit squeue or sbatch.
trap '' TERM
# Ranks can outlive Open MPI 5's mpirun. Let them end their checkpoint, and free the folder for the next job.
{ flock --shared --timeout 10 9 9<"$output_dir/.fvfeec.lock"; } 2>/dev/null || true

stopped_by() { grep -Eqs "\"reason\": \"($1)\"" "$output_dir/summary.json"; }
cause=
if $terminated || ((status != 0)); then
  cause=$(job_field %r) || tell "SLURM did not tell why the job ended, so the chain ends"
fi
# At the time limit the launcher's status says nothing, so go by the files that this job wrote.
if [[ $cause == TimeLimit ]]; then
  if is_new summary.json "$old_summary"; then
    if stopped_by 'SIGTERM|SIGUSR1|wall_limit'; then submit_next "$@"; fi
  elif is_new checkpoint.h5 "$old_checkpoint"; then
    # Open MPI 5 leaves the ranks half a second, which is too short for a large run to save itself.
    tell "the run was killed at the time limit. The next job continues from its last checkpoint"
    submit_next "$@"
  elif [[ $(job_field %k) != fvfeec-second-try ]]; then
    half=$(printf '%02d:%02d:%02d' $((SECONDS / 7200)) $((SECONDS / 120 % 60)) $((SECONDS / 2 % 60)))
    tell "the run was killed at the time limit with nothing saved. The next jobs get -wall_limit $half"
    options+=(--comment=fvfeec-second-try)
    submit_next "$@" -wall_limit "$half"
  else
    tell "two jobs in turn saved nothing before the time limit, so the chain ends. Ask for more time"
    status=1
  fi
elif ! $terminated && ((status == 0)) && stopped_by 'wall_limit|SIGUSR1'; then
  submit_next "$@"
fi
exit $status
