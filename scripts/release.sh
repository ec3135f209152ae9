#!/usr/bin/env bash
# Builds release archives, each with the program and the browser page, and their checksums.
#
#   scripts/release.sh [VERSION [FOLDER]]
#
# VERSION defaults to what git describes, and FOLDER to dist/ in the checkout. TARGETS narrows the platforms, as in
# TARGETS="linux/amd64 windows/arm64". It needs Go, tar and, for Windows, zip.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
version=${1:-$(git -C "$root" describe --tags --always --dirty)}
folder=${2:-$root/dist}
targets=${TARGETS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64}

if [[ ! $version =~ ^[A-Za-z0-9][A-Za-z0-9.+_-]*$ ]]; then
  echo "release.sh: the version '$version' may hold only letters, digits and . + _ -" >&2
  exit 2
fi
if [[ $targets == *windows/* ]] && ! command -v zip >/dev/null; then
  echo "release.sh: the Windows archives need zip" >&2
  exit 2
fi

mkdir -p "$folder"
folder=$(cd "$folder" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cd "$root"

# The page is the same for every platform.
go run ./scripts/page -version "$version" "$stage/cddsolve.html" >&2

archives=()
for target in $targets; do
  export CGO_ENABLED=0 GOOS=${target%/*} GOARCH=${target#*/}
  name=cddsolve-$version-$GOOS-$GOARCH
  mkdir -p "$stage/$name/examples"
  go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$stage/$name/" ./cmd/cddsolve
  cp -R LICENSE ./*.md docs "$stage/cddsolve.html" "$stage/$name/"
  cp examples/*.csv "$stage/$name/examples/"

  # The program holds code of these modules, whose licences ask that their notices go with it.
  go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/cddsolve | sort -u |
    while read -r module source; do
      mkdir -p "$stage/$name/licenses/$module"
      find "$source" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
        -exec install -m 644 {} "$stage/$name/licenses/$module/" \;
    done

  if [[ $GOOS == windows ]]; then
    archive=$name.zip
    (cd "$stage" && zip -qr "$archive" "$name")
  else
    archive=$name.tar.gz
    tar -czf "$stage/$archive" -C "$stage" "$name"
  fi
  mv "$stage/$archive" "$folder/"
  archives+=("$archive")
  echo "$folder/$archive"
done

cd "$folder"
if command -v sha256sum >/dev/null; then
  sha256sum "${archives[@]}" >SHA256SUMS
else
  shasum -a 256 "${archives[@]}" >SHA256SUMS
fi
