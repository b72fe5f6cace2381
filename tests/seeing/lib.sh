# shellcheck shell=bash
source tests/lib.sh

APP=$ROOT/tests/seeing/subject
# Linux allows 15 bytes, the last of which is here half a letter.
export ODD_NAME=$'</script><b>"\\\xC3'
export APP RTSHIM_TARGET=ideal
