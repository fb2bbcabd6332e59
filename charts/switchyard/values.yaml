image:
  # Required: build the Dockerfile and push it to your registry.
  repository: ""
  # The chart's appVersion unless set.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# The content of the config file. ${NAME} in it reads `env` and `envFrom`.
config: {}
# For every service.
env: []
envFrom: []
logLevel: info

keys:
  # A Secret of yours with `token`, `master-key` and, for the bundled NATS, `nats-password`. Without one, a Job makes
  # them once, and no upgrade or uninstall touches them.
  existingSecret: ""

# What every service has unless its entry under `services` says otherwise.
defaults:
  enabled: true
  replicas: 2
  resources:
    requests: { cpu: 50m, memory: 192Mi }
    limits: { memory: 1Gi }
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""
  podLabels: {}
  podAnnotations: {}
  serviceAccountAnnotations: {}
  autoscaling:
    # none; hpa, on CPU; or keda, on the depth of the service's queues.
    kind: none
    minReplicas: 2
    maxReplicas: 10
    cpuPercent: 200
    # Messages for each replica.
    queueDepth: 100

services:
  ingest: {}
  matcher: {}
  dispatcher: {}
  executor: {}
  notifier: {}
  gateway: {}
  api: {}
  operator:
    replicas: 1
    autoscaling: { kind: none }

# Set it to null where the platform assigns users itself, as OpenShift does.
podUser: { runAsUser: 1000, runAsGroup: 1000, fsGroup: 1000 }

steps:
  # "<the release's namespace>-steps" unless set.
  namespace: ""
  createNamespace: true
  # The Pod Security level of that namespace, if the chart makes it.
  podSecurity: baseline
  # The Dockerfile's `step` target, for clones, agents and steps that name no image.
  image: ""

operator:
  # Turn it off for a second release in one cluster.
  installCrd: true
  # Where Pipeline resources count. Empty means everywhere.
  namespaces: []

nats:
  # 1 or 3. Not used with `external.url` or `external.existingSecret`.
  replicas: 1
  image: nats:2.15.3-alpine
  # Whether each write reaches the disk before it is acknowledged: on for one node and off for three, unless set.
  sync: null
  storage: { size: 20Gi, class: "" }
  resources:
    requests: { cpu: 100m, memory: 256Mi }
    limits: { memory: 2Gi }
  nodeSelector: {}
  tolerations: []
  external:
    url: ""
    # A Secret with the key `url`, for a URL that holds a password.
    existingSecret: ""
    # Secrets with the keys `nats.creds` and `ca.crt`.
    credentialsSecret: ""
    caSecret: ""
    # Copies of each stream.
    replicas: 1

networkPolicy:
  # Lets only this release's pods reach the bundled NATS.
  enabled: true

ingress:
  enabled: false
  className: ""
  host: ""
  annotations: {}
  tlsSecret: ""
  # Also serves /api, /mcp, /console and /badges. Otherwise only /hooks is reachable.
  exposeApi: false

monitoring:
  serviceMonitor: { enabled: false, interval: 30s, labels: {} }
  prometheusRule: { enabled: false, labels: {} }
  dashboards:
    enabled: false
    labels: { grafana_dashboard: "1" }
  # The Prometheus that KEDA asks for queue depths.
  prometheusUrl: ""
  # An OTLP/HTTP collector, such as http://collector:4318. Tracing is off without one.
  otlpEndpoint: ""
