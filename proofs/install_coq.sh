#!/usr/bin/env bash
# Installs the Coq and MathComp of another Debian release in a folder, to try the proofs on them.
#
#   install_coq.sh RELEASE FOLDER [MIRROR]
#
# It needs root, debootstrap and about 2 GiB. The mirror is by default the one that apt uses.
# Afterwards, put FOLDER/launchers first on the PATH, and `affixcodes prove` runs that Coq.
set -euo pipefail

release=${1:?name a Debian release, such as trixie}
root=$(realpath -m "${2:?name a folder}")
mirror=${3:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)}
: "${mirror:?apt knows no Debian mirror; run apt-get update, or name a mirror}"

inside() { chroot "$root" env DEBIAN_FRONTEND=noninteractive "$@"; }

if [ ! -x "$root/usr/bin/apt-get" ]; then
  debootstrap --variant=minbase "$release" "$root" "$mirror"
fi
packages=(coq libcoq-mathcomp-field libcoq-mathcomp-zify)
if ! inside dpkg -s "${packages[@]}" > /dev/null 2>&1; then
  inside apt-get update -qq
  inside apt-get install -qq --fix-broken
  inside apt-get install -qq --no-install-recommends "${packages[@]}"
fi

# A launcher runs a program with the folder's own libraries, but outside the chroot, so that it
# sees the same files as the Python that calls it.
ocaml=$root$(inside ocamlfind printconf stdlib)
loader=$(find "$root/usr/lib" -maxdepth 2 -type f -name 'ld-linux*')
mkdir -p "$root/launchers"
echo "path=\"$ocaml:$ocaml/METAS\"" > "$root/launchers/findlib.conf"
for program in coqc coqdep; do
  cat > "$root/launchers/$program" << END
#!/bin/sh
export COQLIB="$ocaml/coq" OCAMLLIB="$ocaml" OCAMLFIND_CONF="$root/launchers/findlib.conf"
exec "$loader" --library-path "$(dirname "$loader")" "$root/usr/bin/$program" "\$@"
END
  chmod +x "$root/launchers/$program"
done
"$root/launchers/coqc" --version
