# The release ran this once, when it was recorded.
for kind in json csv xlsx; do
  cddsolve -q --output plan.$kind --certificate plan.cert jobs.csv
  cddsolve gen -q wide --jobs 12 --due-factor 0.4 --output list.$kind
done
cddsolve -q --output list-plan.json --certificate list.cert list.json
cddsolve gen -q --jobs 20 --seed 3 --output list.txt
cddsolve -q --due-factor 0.2,0.4,1 --output sweep.csv --certificate sweep list.txt
# Each of these certificates has the step that it is named after. With those above, they have every step.
prove() {
  step=$1
  shift
  cddsolve gen -q --output $step.json "$@"
  cddsolve -q --threads 1 --output $step-plan.json --certificate $step.cert $step.json
  grep -q "^$step " $step.cert
}
prove positions constant --jobs 14 --seed 1 --due-factor 0.4
prove split wide --jobs 14 --seed 1 --due-factor 0.2
