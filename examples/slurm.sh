#!/bin/sh
# Solves FILE in at most PARTS parts, as a Slurm job array, keeping the work in DIR,
# which all the nodes must share. Further arguments go to sbatch. After a failure,
# run it again: finished parts are not done twice.
#
#   slurm.sh FILE PARTS DIR [--time=2:00:00 ...]
set -eu
file=$1 parts=$2 dir=$3
shift 3

mkdir -p "$dir/results" "$dir/logs"
count=$(sharpcsp split "$file" --parts "$parts" --dir "$dir/parts" | wc -l)
cd "$dir"
sbatch --wait --array="1-$count" --output=logs/%a.log "$@" <<'JOB' || true
#!/bin/sh
part=part-$SLURM_ARRAY_TASK_ID
exec sharpcsp solve "parts/$part.scsp" --workers "${SLURM_CPUS_PER_TASK:-1}" \
	--output json --out "results/$part.json" --resume
JOB
sharpcsp combine results/part-*.json
