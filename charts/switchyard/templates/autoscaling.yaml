{{- $pool := dig "pool" "name" "default" .Values.config }}
{{- $consumers := dict "matcher" "matcher" "dispatcher" "dispatcher" "notifier" "notifier" "executor" (printf "executor-%s(_overflow)?" $pool) }}
{{- range $name, $service := include "switchyard.services" . | fromYaml }}
{{- $scaling := $service.autoscaling }}
{{- $target := printf "%s-%s" (include "switchyard.name" $) $name }}
{{- if and (eq $scaling.kind "keda") (hasKey $consumers $name) }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {{- include "switchyard.metadata" (list $ $name) | nindent 2 }}
spec:
  scaleTargetRef: { name: {{ $target }} }
  minReplicaCount: {{ $scaling.minReplicas }}
  maxReplicaCount: {{ $scaling.maxReplicas }}
  triggers:
    - type: prometheus
      metadata:
        serverAddress: {{ required "autoscaling by keda needs monitoring.prometheusUrl" $.Values.monitoring.prometheusUrl | quote }}
        query: sum(max by (queue, consumer) (switchyard_queue_depth{namespace="{{ $.Release.Namespace }}",consumer=~"{{ get $consumers $name }}"}))
        threshold: {{ int $scaling.queueDepth | quote }}
{{- else if ne $scaling.kind "none" }}
{{- /* A service with no queue scales on CPU, also when keda is asked for. */}}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: {{- include "switchyard.metadata" (list $ $name) | nindent 2 }}
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: {{ $target }} }
  minReplicas: {{ $scaling.minReplicas }}
  maxReplicas: {{ $scaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: {{ $scaling.cpuPercent }} }
{{- end }}
{{- end }}
