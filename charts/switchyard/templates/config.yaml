{{- $external := .Values.nats.external }}
{{- $bus := dict "replicas" (ternary $external.replicas .Values.nats.replicas (empty (include "switchyard.bundledNats" .))) }}
{{- if and (include "switchyard.bundledNats" .) (gt (int .Values.nats.replicas) 1) }}
{{- /* A cluster that reaches its max_file_store answers nothing, so new events are refused before that. */}}
{{- $_ := set $bus "maxSize" (printf "%dMiB" (mul (include "switchyard.natsGibibytes" .) 820)) }}
{{- end }}
{{- if $external.credentialsSecret }}
{{- $_ := set $bus "credentialsFile" "/etc/switchyard/credentials-secret/nats.creds" }}
{{- end }}
{{- if $external.caSecret }}
{{- $_ := set $bus "caFile" "/etc/switchyard/ca-secret/ca.crt" }}
{{- end }}
{{- $config := dict "bus" $bus "operator" (dict "namespaces" .Values.operator.namespaces) }}
{{- $service := printf "http://%s-%%s.%s.svc" (include "switchyard.name" .) .Release.Namespace }}
{{- $_ := set $config "agents" (dict "gatewayUrl" (printf $service "gateway") "apiUrl" (printf $service "api")) }}
{{- if and .Values.ingress.enabled .Values.ingress.exposeApi }}
{{- $_ := set $config "publicUrl" (printf "%s://%s" (ternary "http" "https" (empty .Values.ingress.tlsSecret)) .Values.ingress.host) }}
{{- end }}
apiVersion: v1
kind: ConfigMap
metadata: {{- include "switchyard.metadata" (list . "config") | nindent 2 }}
data:
  config.yaml: |
    {{- mergeOverwrite $config (deepCopy .Values.config) | toYaml | nindent 4 }}
