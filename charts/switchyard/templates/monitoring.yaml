{{/* Takes (list $ COMPONENT LABELS). */}}
{{- define "switchyard.labelledMetadata" -}}
{{- $metadata := include "switchyard.metadata" (initial .) | fromYaml -}}
{{ merge $metadata (dict "labels" (last .)) | toJson }}
{{- end -}}

{{- with .Values.monitoring }}
{{- if .serviceMonitor.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata: {{ include "switchyard.labelledMetadata" (list $ "metrics" .serviceMonitor.labels) }}
spec:
  selector:
    matchLabels: {{- include "switchyard.selector" (list $ "") | nindent 6 }}
  endpoints:
    - { port: http, path: /metrics, interval: {{ .serviceMonitor.interval }} }
{{- end }}
{{- if .prometheusRule.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata: {{ include "switchyard.labelledMetadata" (list $ "alerts" .prometheusRule.labels) }}
spec: {{- $.Files.Get "alerts/rules.yaml" | nindent 2 }}
{{- end }}
{{- if .dashboards.enabled }}
{{- range $path, $_ := $.Files.Glob "dashboards/*.json" }}
---
apiVersion: v1
kind: ConfigMap
metadata: {{ include "switchyard.labelledMetadata" (list $ (printf "dashboard-%s" (base $path | trimSuffix ".json")) $.Values.monitoring.dashboards.labels) }}
data:
  switchyard-{{ base $path }}: {{ $.Files.Get $path | toJson }}
{{- end }}
{{- end }}
{{- end }}
