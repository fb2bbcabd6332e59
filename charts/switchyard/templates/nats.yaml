{{- define "switchyard.natsGibibytes" -}}
{{- $size := .Values.nats.storage.size -}}
{{- mul (regexFind "^[0-9]+" $size) (ternary 1024 1 (hasSuffix "Ti" $size)) -}}
{{- end -}}

{{- define "switchyard.natsConfig" -}}
{{- $nats := .Values.nats -}}
{{- $isLone := eq (int $nats.replicas) 1 -}}
{{- $sync := ternary $nats.sync $isLone (kindIs "bool" $nats.sync) -}}
server_name: $POD_NAME
port: 4222
http_port: 8222
authorization { user: switchyard, password: $QUOTED_PASSWORD }
jetstream {
  store_dir: /data
  # Below the volume's size, so that a full store refuses writes before the disk does.
  max_file_store: {{ mul (include "switchyard.natsGibibytes" .) 920 }}MB
  sync_interval: {{ ternary "always" "2m" $sync | quote }}
}
{{- if not $isLone }}
cluster {
  name: switchyard
  port: 6222
  no_advertise: true
  authorization { user: route, password: $QUOTED_PASSWORD }
  routes: [$ROUTE_0, $ROUTE_1, $ROUTE_2]
}
{{- end }}
{{- end -}}

{{- if include "switchyard.bundledNats" . }}
{{- $self := list . "nats" }}
{{- $name := printf "%s-nats" (include "switchyard.name" .) }}
{{- $nats := .Values.nats }}
apiVersion: v1
kind: ConfigMap
metadata: {{- include "switchyard.metadata" $self | nindent 2 }}
data:
  nats.conf: | {{- include "switchyard.natsConfig" . | nindent 4 }}
---
apiVersion: v1
kind: Service
metadata: {{- include "switchyard.metadata" $self | nindent 2 }}
spec:
  clusterIP: None
  # The nodes must find each other before any can be ready.
  publishNotReadyAddresses: true
  selector: {{- include "switchyard.selector" $self | nindent 4 }}
  ports:
    - { name: client, port: 4222, appProtocol: tcp }
    - { name: cluster, port: 6222, appProtocol: tcp }
---
apiVersion: apps/v1
kind: StatefulSet
metadata: {{- include "switchyard.metadata" $self | nindent 2 }}
spec:
  serviceName: {{ $name }}
  replicas: {{ $nats.replicas }}
  podManagementPolicy: Parallel
  persistentVolumeClaimRetentionPolicy: { whenDeleted: Retain, whenScaled: Retain }
  selector:
    matchLabels: {{- include "switchyard.selector" $self | nindent 6 }}
  template:
    metadata:
      # No version here, so that an upgrade of Switchyard alone does not restart the bus.
      labels: {{- include "switchyard.selector" $self | nindent 8 }}
      annotations:
        switchyard/config: {{ include "switchyard.natsConfig" . | sha256sum }}
    spec:
      automountServiceAccountToken: false
      {{- include "switchyard.podBasics" . | nindent 6 }}
      {{- include "switchyard.spread" $self | nindent 6 }}
      {{- include "switchyard.placement" $nats | indent 6 }}
      containers:
        - name: nats
          image: {{ quote $nats.image }}
          command: [nats-server, --config, /etc/nats/nats.conf]
          {{- include "switchyard.containerSecurity" . | nindent 10 }}
          env:
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            {{- include "switchyard.fromKeys" (list . "PASSWORD" "nats-password") | nindent 12 }}
            # NATS parses a variable's value, and would take a password that starts with a digit for a number.
            - { name: QUOTED_PASSWORD, value: '"$(PASSWORD)"' }
            {{- range $index := until (int $nats.replicas) }}
            - { name: ROUTE_{{ $index }}, value: '"nats://route:$(PASSWORD)@{{ include "switchyard.natsHost" (list $ $index) }}:6222"' }
            {{- end }}
          ports:
            - { name: client, containerPort: 4222 }
            - { name: cluster, containerPort: 6222 }
            - { name: monitor, containerPort: 8222 }
          resources: {{ toJson $nats.resources }}
          # This one passes only once every stream has caught up, so a rollout never has two nodes behind.
          startupProbe:
            httpGet: { path: /healthz, port: monitor }
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 900
          livenessProbe:
            httpGet: { path: "/healthz?js-enabled-only=true", port: monitor }
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: "/healthz?js-server-only=true", port: monitor }
            timeoutSeconds: 5
          volumeMounts:
            - { name: config, mountPath: /etc/nats, readOnly: true }
            - { name: data, mountPath: /data }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: config, configMap: { name: {{ $name }} } }
        - { name: tmp, emptyDir: {} }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $nats.storage.class }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests: { storage: {{ $nats.storage.size }} }
---
{{ include "switchyard.disruptionBudget" $self }}
{{- if .Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "switchyard.metadata" $self | nindent 2 }}
spec:
  podSelector:
    matchLabels: {{- include "switchyard.selector" $self | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    # Without a namespaceSelector this means pods of this namespace, so no label can let a step in.
    - from:
        - podSelector:
            matchLabels: {{- include "switchyard.selector" (list . "") | nindent 14 }}
      ports:
        - { port: 4222 }
        - { port: 6222 }
{{- end }}
{{- end }}
