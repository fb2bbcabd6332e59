# All of Switchyard on one Docker engine, with its monitoring. See docs/compose.md.

x-build-args: &build-args
  BASE:
  STEP_BASE:
  BUNDLE:

x-environment: &environment
  SWITCHYARD_TOKEN:
  SWITCHYARD_MASTER_KEY:
  SWITCHYARD_FORMER_MASTER_KEYS:
  SWITCHYARD_LOG_LEVEL:
  SWITCHYARD_CONFIG: /compose/switchyard.yaml
  SWITCHYARD_DEFAULT_IMAGE: ${SWITCHYARD_STEP_IMAGE:-switchyard-step:local}
  PUBLIC_URL: ${SWITCHYARD_PUBLIC_URL:-http://localhost:8080}
  STEPS_NETWORK: ${SWITCHYARD_STEPS_NETWORK:-switchyard-steps}
  OTEL_EXPORTER_OTLP_ENDPOINT: http://jaeger:4318

x-service: &service
  image: ${SWITCHYARD_IMAGE:-switchyard:local}
  pull_policy: never
  entrypoint: [sh, /compose/with-keys.sh]
  environment: *environment
  volumes:
    - ./compose:/compose:ro
    - keys:/keys:ro
  networks: [default, bus]
  depends_on:
    keys: { condition: service_completed_successfully }
    nats: { condition: service_started }
  restart: unless-stopped
  stop_grace_period: 30s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:8080/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
    interval: 15s
    start_period: 60s

services:
  # Builds the server's image, and makes the token and keys once.
  keys:
    image: ${SWITCHYARD_IMAGE:-switchyard:local}
    build: { context: ., target: server, args: *build-args }
    entrypoint: [sh, /compose/make-keys.sh]
    user: root
    network_mode: none
    volumes:
      - ./compose:/compose:ro
      - keys:/keys

  # Only builds the image that clones, and runs steps that name none.
  step-image:
    image: ${SWITCHYARD_STEP_IMAGE:-switchyard-step:local}
    build: { context: ., target: step, args: *build-args }
    command: ["true"]
    network_mode: none

  nats:
    image: nats:2.15.3-alpine
    command: [--config, /etc/nats/switchyard.conf]
    volumes:
      - ./compose/nats.conf:/etc/nats/switchyard.conf:ro
      - keys:/etc/nats/keys:ro
      - nats:/data
    networks: [bus]
    depends_on:
      keys: { condition: service_completed_successfully }
    restart: unless-stopped

  # Webhooks and the API share a port.
  api:
    <<: *service
    command: [serve, "api,ingest"]
    ports: ["${SWITCHYARD_LISTEN:-127.0.0.1:8080}:8080"]
    networks: [default, bus, steps]

  matcher:
    <<: *service
    command: [serve, matcher]

  dispatcher:
    <<: *service
    command: [serve, dispatcher]

  notifier:
    <<: *service
    command: [serve, notifier]

  gateway:
    <<: *service
    command: [serve, gateway]
    networks: [default, bus, steps]

  executor:
    <<: *service
    command: [serve, executor, --executor, docker]
    # The socket's group differs from one machine to the next, and holding the socket is as good as root anyway.
    user: root
    cap_add: [DAC_OVERRIDE]
    volumes:
      - ./compose:/compose:ro
      - keys:/keys:ro
      - ${DOCKER_SOCKET:-/var/run/docker.sock}:/var/run/docker.sock
    depends_on:
      keys: { condition: service_completed_successfully }
      step-image: { condition: service_completed_successfully }
      nats: { condition: service_started }

  prometheus:
    image: prom/prometheus:v3.5.0
    command: [--config.file=/etc/prometheus/switchyard.yml, --storage.tsdb.path=/prometheus]
    volumes:
      - ./compose/prometheus.yml:/etc/prometheus/switchyard.yml:ro
      - ./charts/switchyard/alerts:/etc/prometheus/alerts:ro
      - prometheus:/prometheus
    ports: ["${PROMETHEUS_LISTEN:-127.0.0.1:9090}:9090"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.1
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/overview.json
    volumes:
      - ./compose/grafana/datasources:/etc/grafana/provisioning/datasources:ro
      - ./compose/grafana/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./charts/switchyard/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    ports: ["${GRAFANA_LISTEN:-127.0.0.1:3000}:3000"]
    restart: unless-stopped

  jaeger:
    image: jaegertracing/all-in-one:1.76.0
    environment:
      MEMORY_MAX_TRACES: "20000"
    ports: ["${JAEGER_LISTEN:-127.0.0.1:16686}:16686"]
    restart: unless-stopped

networks:
  # Steps are never on this one.
  bus: { internal: true }
  steps: { name: "${SWITCHYARD_STEPS_NETWORK:-switchyard-steps}" }

volumes:
  keys:
  nats:
  prometheus:
  grafana:
