#!/bin/sh
# A script step for Kitodo or Goobi: script-step.sh PACKAGE OUT [OPTIONS OF sip-rights process]
# Only a step that must stop writes to standard error, so the logs do not go there.
package=$1 out=$2
shift 2
if said=$(sip-rights process "$package" --out "$out" "$@" 2>&1); then
    printf '%s\n' "$said"
else
    printf '%s\n' "$said" >&2
    exit 1
fi
