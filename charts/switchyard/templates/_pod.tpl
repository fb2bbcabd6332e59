{{/* What every pod has. With containerSecurity, it meets the restricted Pod Security level. */}}
{{- define "switchyard.podBasics" -}}
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  seccompProfile: { type: RuntimeDefault }
  {{- with .Values.podUser }}
  {{- toYaml . | nindent 2 }}
  fsGroupChangePolicy: OnRootMismatch
  {{- end }}
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- end -}}

{{- define "switchyard.containerSecurity" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }
{{- end -}}

{{/* Takes a service's values, or `defaults`. */}}
{{- define "switchyard.placement" -}}
{{- range $key := list "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
{{- with get $ $key }}
{{ $key }}: {{ toJson . }}
{{- end }}
{{- end }}
{{- end -}}

{{/* Takes (list $ VARIABLE KEY). */}}
{{- define "switchyard.fromKeys" -}}
- name: {{ index . 1 }}
  valueFrom:
    secretKeyRef: { name: {{ include "switchyard.keys" (first .) | quote }}, key: {{ last . }} }
{{- end -}}

{{/* The container of a process that reads the config file and joins the bus. Takes (list $ COMPONENT). */}}
{{- define "switchyard.container" -}}
{{- $root := first . -}}
{{- $values := $root.Values -}}
image: {{ include "switchyard.image" $root | quote }}
imagePullPolicy: {{ $values.image.pullPolicy }}
{{ include "switchyard.containerSecurity" $root }}
env:
  - { name: SWITCHYARD_CONFIG, value: /etc/switchyard/config/config.yaml }
  - { name: SWITCHYARD_LOG_LEVEL, value: {{ $values.logLevel }} }
  - { name: SWITCHYARD_NAMESPACE, value: {{ include "switchyard.stepsNamespace" $root | quote }} }
  {{- with $values.steps.image }}
  - { name: SWITCHYARD_DEFAULT_IMAGE, value: {{ quote . }} }
  {{- end }}
  {{- with $values.monitoring.otlpEndpoint }}
  - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: {{ quote . }} }
  {{- end }}
  {{- if has (last .) (list "api" "ingest") }}
  {{- include "switchyard.fromKeys" (list $root "SWITCHYARD_TOKEN" "token") | nindent 2 }}
  {{- end }}
  {{- if ne (last .) "operator" }}
  {{- include "switchyard.fromKeys" (list $root "SWITCHYARD_MASTER_KEY" "master-key") | nindent 2 }}
  - name: SWITCHYARD_FORMER_MASTER_KEYS
    valueFrom:
      secretKeyRef: { name: {{ include "switchyard.keys" $root | quote }}, key: former-master-keys, optional: true }
  {{- end }}
  {{- include "switchyard.natsVariables" $root | nindent 2 }}
  {{- with $values.env }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- with $values.envFrom }}
envFrom: {{ toJson . }}
{{- end }}
volumeMounts:
  - { name: tmp, mountPath: /tmp }
  - { name: config, mountPath: /etc/switchyard/config, readOnly: true }
  {{- range $name := list "credentialsSecret" "caSecret" }}
  {{- if get $values.nats.external $name }}
  - { name: {{ kebabcase $name }}, mountPath: /etc/switchyard/{{ kebabcase $name }}, readOnly: true }
  {{- end }}
  {{- end }}
{{- end -}}

{{- define "switchyard.natsVariables" -}}
{{- if include "switchyard.bundledNats" . -}}
{{- $hosts := list -}}
{{- range $index := until (int .Values.nats.replicas) -}}
{{- $hosts = append $hosts (printf "%s:4222" (include "switchyard.natsHost" (list $ $index))) -}}
{{- end -}}
{{ include "switchyard.fromKeys" (list . "NATS_PASSWORD" "nats-password") }}
- { name: SWITCHYARD_NATS_URL, value: "nats://switchyard:$(NATS_PASSWORD)@{{ join "," $hosts }}" }
{{- else if .Values.nats.external.existingSecret -}}
- name: SWITCHYARD_NATS_URL
  valueFrom:
    secretKeyRef: { name: {{ quote .Values.nats.external.existingSecret }}, key: url }
{{- else -}}
- { name: SWITCHYARD_NATS_URL, value: {{ quote .Values.nats.external.url }} }
{{- end -}}
{{- end -}}

{{- define "switchyard.volumes" -}}
volumes:
  - { name: tmp, emptyDir: {} }
  - { name: config, configMap: { name: {{ include "switchyard.name" . }}-config } }
  {{- range $name := list "credentialsSecret" "caSecret" }}
  {{- with get $.Values.nats.external $name }}
  - { name: {{ kebabcase $name }}, secret: { secretName: {{ quote . }} } }
  {{- end }}
  {{- end }}
{{- end -}}

{{/* Replicas prefer different nodes. Takes (list $ COMPONENT). */}}
{{- define "switchyard.spread" -}}
topologySpreadConstraints:
  - maxSkew: 1
    topologyKey: kubernetes.io/hostname
    whenUnsatisfiable: ScheduleAnyway
    labelSelector:
      matchLabels: {{- include "switchyard.selector" . | nindent 8 }}
{{- end -}}

{{/* Takes (list $ COMPONENT). */}}
{{- define "switchyard.disruptionBudget" -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {{- include "switchyard.metadata" . | nindent 2 }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{- include "switchyard.selector" . | nindent 6 }}
{{- end -}}
