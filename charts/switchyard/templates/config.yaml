{{- $external := .Values.nats.external }}
{{- $bus := dict "replicas" (ternary $external.replicas .Values.nats.replicas (empty (include "switchyard.bundledNats" .))) }}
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
