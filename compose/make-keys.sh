#!/bin/sh
# Makes each key that is missing, and never changes one.
set -eu
cd /keys
umask 077

# make_key FILE ENCODING
make_key() {
  [ -s "$1" ] || { node -p "crypto.randomBytes(32).toString('$2')" >draft && mv draft "$1"; }
}

make_key token hex
make_key master-key base64
make_key nats-password hex
echo "authorization { user: switchyard, password: \"$(cat nats-password)\" }" >nats-auth.conf
chown 1000:1000 token master-key nats-password
