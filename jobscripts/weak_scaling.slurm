#!/bin/bash
# One point of a weak-scaling study: the given grid for each rank, so the same box is refined as ranks are
# added. `tools/scaling weak` submits one job for each rank count. By hand:
#
#     sbatch --ntasks=64 jobscripts/weak_scaling.slurm STUDY_DIR 64,64,64 -options_file case.opts -max_steps 20
#     tools/scaling report STUDY_DIR
#
# FVFEEC_PROGRAM names the program (default: build/fvfeec-mpi), and FVFEEC_LAUNCHER what starts it (default:
# mpirun; or "srun --mpi=pmix").
#SBATCH --job-name=fvfeec-weak
#SBATCH --time=00:30:00
#SBATCH --exclusive
set -euo pipefail

study=${1:?the first argument is the folder of the study}
IFS=, read -ra cells <<<"${2:?the second argument is the grid of one rank}"
shift 2
ranks=${SLURM_NTASKS:?submit this with sbatch --ntasks=N}

# Each prime factor of the rank count, largest first, multiplies the direction with the fewest cells.
for prime in $(factor "$ranks" | cut -d: -f2 | xargs -n 1 | sort -rn); do
  fewest=0
  for direction in "${!cells[@]}"; do
    if ((cells[direction] <= cells[fewest])); then fewest=$direction; fi
  done
  cells[fewest]=$((cells[fewest] * prime))
done
grid=$(IFS=,; echo "${cells[*]}")

read -ra launcher <<<"${FVFEEC_LAUNCHER:-mpirun}"
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
exec "${launcher[@]}" -n "$ranks" "${FVFEEC_PROGRAM:-build/fvfeec-mpi}" "$@" -grid "$grid" \
  -output_dir "$study/weak_$ranks"
