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

# Leave a tenth of the job's time, and at most five minutes, for the last checkpoint.
limit=()
if [[ " $*" != *-wall_limit* ]] && end=$(date -d "$(squeue -h -j "$SLURM_JOB_ID" -o %e)" +%s 2>/dev/null); then
  left=$((end - $(date +%s)))
  left=$((left - (left < 3000 ? left / 10 : 300)))
  if ((left > 0)); then
    limit=(-wall_limit "$(printf '%02d:%02d:%02d' $((left / 3600)) $((left / 60 % 60)) $((left % 60)))")
  fi
fi

# When the job is ended, mpirun would kill the ranks after two seconds. SLURM itself usually waits for thirty.
export OMPI_MCA_odls_base_sigkill_timeout=${OMPI_MCA_odls_base_sigkill_timeout:-12}

# With exec, `scancel --batch --signal=USR1` reaches the launcher, which passes it on to the ranks.
exec "${launcher[@]}" "$program" "$@" "${limit[@]}"
