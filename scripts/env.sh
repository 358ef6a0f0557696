# Sourced by the other scripts: goes to the project's top folder, and puts the
# tools that scripts/setup keeps in the user's cache on the PATH.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

golangci_lint_version=v2.15.0
gotestsum_version=v1.13.0

if [[ $(uname) == Darwin ]]; then
    cache=${RAILMILP_CACHE:-$HOME/Library/Caches/railmilp}
else
    cache=${RAILMILP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/railmilp}
fi
golangci_lint_dir=$cache/tools/golangci-lint-$golangci_lint_version
gotestsum_dir=$cache/tools/gotestsum-$gotestsum_version

export PATH=$cache/venv/bin:$golangci_lint_dir:$gotestsum_dir:$PATH:/usr/sbin
# As the release builds, so that all builds share their compiled packages, in any clone.
export CGO_ENABLED=0 GOFLAGS="-trimpath ${GOFLAGS-}"
