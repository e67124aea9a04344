#!/bin/bash
# One run, which stops with a checkpoint before the job's time is up.
#
#   sbatch -n 64 -t 4:00:00 jobscripts/run.slurm -options_file case.opts -output_dir runs/case
#
# FVFEEC_PROGRAM   the program; by default build/fvfeec-mpi if it is there, otherwise the one on the PATH
# FVFEEC_LAUNCHER  by default "mpirun"; some clusters want "srun --mpi=pmix"
#
#SBATCH --job-name=fvfeec
#SBATCH --time=1:00:00
set -euo pipefail

# Load your cluster's modules here, unless the job inherits them.

program=${FVFEEC_PROGRAM:-$(PATH=$PWD/build:$PATH command -v fvfeec-mpi || echo fvfeec-mpi)}
read -ra launcher <<<"${FVFEEC_LAUNCHER:-mpirun}"

# Prints the seconds that the job has left, or UNLIMITED. Fails if SLURM does not tell.
time_left() {
  local now left
  now=$(date +%s)
  # SLURM sets this from release 23.02 on.
  if [[ ${SLURM_JOB_END_TIME:-} =~ ^[1-9][0-9]*$ ]] && ((SLURM_JOB_END_TIME > now)); then
    echo $((SLURM_JOB_END_TIME - now))
    return
  fi
  [[ -n ${SLURM_JOB_ID:-} ]] || return 1
  # The user's SQUEUE_ variables could hide the job, and an array's siblings may be listed with it. Unlike the
  # end time, %L does not follow SLURM_TIME_FORMAT.
  left=$(unset "${!SQUEUE_@}" && squeue -h -j "$SLURM_JOB_ID" -o '%A %L' | sed -n "s/^$SLURM_JOB_ID //p")
  if [[ $left =~ ^(([0-9]+)-)?(([0-9]+):)?([0-9]+):([0-9]+)$ ]]; then
    set -- "${BASH_REMATCH[@]}"
    echo $((((10#0$3 * 24 + 10#0$5) * 60 + 10#$6) * 60 + 10#$7))
  else
    [[ $left == UNLIMITED ]] && echo UNLIMITED
  fi
}

gives_wall_limit() {
  local word
  for word in "$@"; do
    [[ ! ${word,,} =~ ^--?wall_limit($|[=\ ]) ]] || return 0
  done
  return 1
}

limit=()
if gives_wall_limit "$@"; then
  :
elif ! left=$(time_left); then
  echo "run.slurm: warning: SLURM did not tell when the job ends, so no -wall_limit is added." \
    "Give one yourself, or the run may be killed and lose its work since the last checkpoint" >&2
elif [[ $left == UNLIMITED ]]; then
  echo "run.slurm: the job has no time limit, so no -wall_limit is added"
else
  # Leave a tenth of the job's time, and at most five minutes, for the last checkpoint.
  left=$((left - (left < 3000 ? left / 10 : 300)))
  limit=(-wall_limit "$(printf '%02d:%02d:%02d' $((left / 3600)) $((left / 60 % 60)) $((left % 60)))")
  echo "run.slurm: adding ${limit[*]}"
fi

# When the job is ended, Open MPI 4 would kill the ranks after two seconds. SLURM itself usually waits for
# thirty. Open MPI 5 kills them after half a second, and has no such setting.
export OMPI_MCA_odls_base_sigkill_timeout=${OMPI_MCA_odls_base_sigkill_timeout:-12}

# With exec, `scancel --batch --signal=USR1` reaches the launcher, which passes it on to the ranks.
exec "${launcher[@]}" "$program" "$@" "${limit[@]}"
