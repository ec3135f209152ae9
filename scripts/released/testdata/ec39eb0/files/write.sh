# The release ran this once, when it was recorded.
for kind in json csv xlsx; do
  cddsolve -q --output plan.$kind --certificate plan.cert jobs.csv
  cddsolve gen -q wide --jobs 12 --due-factor 0.4 --output list.$kind
done
cddsolve -q --output list-plan.json --certificate list.cert list.json
cddsolve gen -q --jobs 20 --seed 3 --output list.txt
cddsolve -q --due-factor 0.2,0.4,1 --output sweep.csv --certificate sweep list.txt
