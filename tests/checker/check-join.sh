#!/bin/sh
# check-join.sh BUILD_FOLDER [--results FILE] JOIN_FILE [CASE...]: `make check-join` without the
# build, for scripts. Exits with 0 if all is well, 1 if not, and 2 if it could not check.
checker=$1/tests/checker/check_ghj
shift
exec "$checker" "$@"
