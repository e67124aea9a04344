#!/bin/bash
# Makes the table and the plot of a scaling study. tools/scaling submits it to run after the study's jobs.
#
#     sbatch --dependency=afterany:JOB:JOB... jobscripts/scaling_report.slurm tools/scaling STUDY_DIR
#SBATCH --job-name=fvfeec-report
#SBATCH --ntasks=1
#SBATCH --time=00:05:00
set -euo pipefail

exec "${1:?the first argument is the path of tools/scaling}" report "${2:?the second is the folder of the study}"
