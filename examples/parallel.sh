#!/bin/sh
# Solves FILE in at most PARTS parts, with GNU parallel, keeping the work in DIR.
# After a failure, run it again: finished parts are not done twice.
#
#   parallel.sh FILE PARTS DIR
set -eu
file=$1 parts=$2 dir=$3

mkdir -p "$dir/results"
sharpcsp split "$file" --parts "$parts" --dir "$dir/parts" >/dev/null
cd "$dir"
parallel --joblog jobs.log sharpcsp solve {} --workers 1 --quiet \
	--output json --out 'results/{/.}.json' --resume ::: parts/part-*.scsp || true
sharpcsp combine results/part-*.json
