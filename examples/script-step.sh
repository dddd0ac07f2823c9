#!/bin/sh
# A script step for Kitodo or Goobi: script-step.sh PACKAGE OUT [OPTIONS OF sip-rights process]
# It exits with 0 for a ready package, and with 1 if the step must stop. SIP_RIGHTS_RETRY_EXIT sets another exit code
# for a deferred package; 98 makes Goobi reopen the step.
package=$1 out=$2
shift 2
retry=${SIP_RIGHTS_RETRY_EXIT:-1}
case $retry in
    [1-9] | [1-9][0-9] | 1[0-9][0-9] | 2[0-4][0-9] | 25[0-5]) ;;
    *) echo "SIP_RIGHTS_RETRY_EXIT must be a number from 1 to 255." >&2; exit 1 ;;
esac

said=$(sip-rights process "$package" --out "$out" "$@" 2>&1 < /dev/null)
status=$?
printf '%s\n' "$said"
[ "$status" = 0 ] && exit 0

# Kitodo reads standard error only once standard output has ended, so more than a pipe holds would hang the step.
# The reasons go there without the log's lines, and cut short; all of it is on standard output.
printf '%s\n' "$said" | sed '/^{.*"event"/d' | head -c 3000 >&2
[ "$status" = 75 ] && exit "$retry"
exit 1
