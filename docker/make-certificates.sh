#!/bin/sh
# Makes the cluster's certificates once, and gives nodes and clients their own. The authority's key stays where it is.
set -eu
cd /certs

[ -e authority/ca.pem ] || actorportfolio cluster certificates authority
cp -p authority/ca.pem authority/node.pem authority/node.key node/
cp -p authority/ca.pem authority/client.pem authority/client.key client/
