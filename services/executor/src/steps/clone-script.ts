/**
 * Fixed text: all that varies is in `CLONE_*` variables, checked and quoted. The credential helper is set for this
 * process alone and for one origin, so it is in no file, and neither a redirect nor a submodule takes it elsewhere.
 */
export const CLONE_SCRIPT = String.raw`
count=0
setting() {
  export "GIT_CONFIG_KEY_$count=$1" "GIT_CONFIG_VALUE_$count=$2"
  count=$((count + 1))
  export GIT_CONFIG_COUNT=$count
}
export GIT_TERMINAL_PROMPT=0 GIT_LFS_SKIP_SMUDGE=1
setting protocol.allow never
for protocol in https http git ssh; do setting "protocol.$protocol.allow" always; done
setting protocol.file.allow "$CLONE_FILE_POLICY"
setting core.hooksPath /dev/null
setting advice.detachedHead false
setting init.defaultBranch main
setting credential.helper ''
if [ -n "$CLONE_ORIGIN" ]; then
  setting "credential.$CLONE_ORIGIN.helper" '!f() { printf "username=%s\npassword=%s\n" "$CLONE_USERNAME" "$CLONE_PASSWORD"; }; f'
fi
[ -z "$CLONE_INSECURE" ] || setting http.sslVerify false
[ -z "$CLONE_TRACE" ] || export GIT_TRACE=1

# Later steps may run as another user than the one who owns the files.
git config --global safe.directory '*'
mkdir -p "./$CLONE_PATH"
cd "./$CLONE_PATH"
git init --quiet
git config -- remote.origin.url "$CLONE_URL"
git config remote.origin.fetch '+refs/heads/*:refs/remotes/origin/*'
[ -z "$CLONE_SPARSE" ] || printf '%s\n' "$CLONE_SPARSE" | git sparse-checkout set --cone --stdin

options=(--quiet --no-recurse-submodules "$CLONE_TAGS")
[ -z "$CLONE_FILTER" ] || options+=("--filter=$CLONE_FILTER")
fetch() { git fetch "${"$"}{options[@]}" "$@"; }

ref=$CLONE_REF
if [ -z "$ref$CLONE_SHA" ]; then
  head=$(git ls-remote --symref origin HEAD)
  ref=$(printf '%s\n' "$head" | sed -n 's/^ref: \([^[:space:]]*\)[[:space:]]*HEAD$/\1/p')
  [ -n "$ref" ] || ref=HEAD
elif [[ -n $ref && $ref != refs/* ]]; then
  known=$(git ls-remote origin "refs/heads/$ref" "refs/tags/$ref")$'\n'
  if [[ $known == *$'\t'"refs/heads/$ref"$'\n'* ]]; then ref=refs/heads/$ref
  elif [[ $known == *$'\t'"refs/tags/$ref"$'\n'* ]]; then ref=refs/tags/$ref
  fi
fi
branch=
case $ref in
  refs/heads/*) branch=${"$"}{ref#refs/heads/} kept=refs/remotes/origin/$branch ;;
  refs/tags/*) kept=$ref ;;
  *) kept=refs/switchyard/cloned ;;
esac

if [ -z "$CLONE_SHA" ]; then
  fetch $CLONE_DEPTH origin "+$ref:$kept"
  commit=$(git rev-parse --verify "$kept^{commit}")
else
  # A server may refuse a commit by its id, and an abbreviated id always needs the history.
  if ! fetch $CLONE_DEPTH origin "+$CLONE_SHA:$kept" 2>/dev/null; then
    if [ -n "$ref" ]; then fetch origin "+$ref:$kept"; else fetch origin; fi
  fi
  commit=$(git rev-parse --verify --quiet "$CLONE_SHA^{commit}") || { echo "fatal: there is no commit $CLONE_SHA"; exit 1; }
fi

if [ -n "$CLONE_MERGE_INTO" ]; then
  fetch origin "+refs/heads/$CLONE_MERGE_INTO:refs/remotes/origin/$CLONE_MERGE_INTO"
  git checkout --quiet --force -B "$CLONE_MERGE_INTO" "refs/remotes/origin/$CLONE_MERGE_INTO" --
  git -c user.name=Switchyard -c user.email=switchyard@localhost merge --quiet --no-edit "$commit"
elif [ -n "$branch" ]; then
  git checkout --quiet --force -B "$branch" "$commit" --
else
  git checkout --quiet --force --detach "$commit" --
fi
[ -z "$CLONE_SUBMODULES" ] || git submodule --quiet update --init --recursive
[ -z "$CLONE_LFS" ] || { git lfs install --local --skip-repo && git lfs pull; }
echo "Cloned $CLONE_URL at $(git rev-parse HEAD)"
`;
