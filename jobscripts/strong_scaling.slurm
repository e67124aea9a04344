#!/bin/bash
# One point of a strong-scaling study: the same grid on any number of ranks. `tools/scaling strong` submits one
# job for each rank count. By hand:
#
#     sbatch --ntasks=64 jobscripts/strong_scaling.slurm STUDY_DIR 256,256,256 -options_file case.opts -max_steps 20
#     tools/scaling report STUDY_DIR
#
# FVFEEC_PROGRAM names the program (default: build/fvfeec-mpi), and FVFEEC_LAUNCHER what starts it (default:
# mpirun; or "srun --mpi=pmix").
#SBATCH --job-name=fvfeec-strong
#SBATCH --time=00:30:00
#SBATCH --exclusive
set -euo pipefail

study=${1:?the first argument is the folder of the study}
grid=${2:?the second argument is the grid}
shift 2
ranks=${SLURM_NTASKS:?submit this with sbatch --ntasks=N}

read -ra launcher <<<"${FVFEEC_LAUNCHER:-mpirun}"
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
exec "${launcher[@]}" -n "$ranks" "${FVFEEC_PROGRAM:-build/fvfeec-mpi}" "$@" -grid "$grid" \
  -output_dir "$study/strong_$ranks"
