packages:
  - apps/*
  - bench
  - chaos
  - libs/*
  - services/*
  - tests

# Newer majors of several of these need Node 22.
catalog:
  "@kubernetes/client-node": 1.4.0
  "@nats-io/jetstream": 3.4.0
  "@nats-io/kv": 3.4.0
  "@nats-io/obj": 3.4.0
  "@nats-io/transport-node": 3.4.0
  commander: 14.0.3
  croner: 11.1.0
  fastify: 5.12.10
  prom-client: 15.1.3
  re2js: 2.10.0
  tar: 7.5.24
  yaml: 2.9.1
  zod: 4.6.7
