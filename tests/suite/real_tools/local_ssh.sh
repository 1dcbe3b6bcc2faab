#!/bin/sh
# A stand-in for ssh. It runs the command here as the given "host", and records who called whom.
# The host that $DOWN names refuses.
while [ "${1#-}" != "$1" ]; do shift; done
if [ "$1" = "$DOWN" ]; then
    echo "ssh: connect to host $1 port 22: Connection refused" >&2
    exit 255
fi
echo "$1 $THIS_HOST" >> "$CALLS"
THIS_HOST=$1
shift
exec sh -c "$*"
