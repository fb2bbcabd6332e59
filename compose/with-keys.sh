#!/bin/sh
# Runs a switchyard command with the generated keys, unless the environment has its own.
set -eu
SWITCHYARD_TOKEN=${SWITCHYARD_TOKEN:-$(cat /keys/token)}
SWITCHYARD_MASTER_KEY=${SWITCHYARD_MASTER_KEY:-$(cat /keys/master-key)}
SWITCHYARD_NATS_URL="nats://switchyard:$(cat /keys/nats-password)@nats:4222"
export SWITCHYARD_TOKEN SWITCHYARD_MASTER_KEY SWITCHYARD_NATS_URL
exec switchyard "$@"
