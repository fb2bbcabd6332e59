{{- with .Values.ingress }}
{{- if .enabled }}
{{- $host := required "ingress.enabled needs ingress.host" .host }}
{{- $routes := dict "/hooks" "ingest" }}
{{- if .exposeApi }}
{{- $routes = merge $routes (dict "/api" "api" "/mcp" "api" "/console" "api" "/badges" "api") }}
{{- end }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "switchyard.metadata" (list $ "ingress") | nindent 2 }}
  {{- with .annotations }}
  annotations: {{ toJson . }}
  {{- end }}
spec:
  {{- with .className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with .tlsSecret }}
  tls:
    - { hosts: [{{ quote $host }}], secretName: {{ quote . }} }
  {{- end }}
  rules:
    - host: {{ quote $host }}
      http:
        paths:
          {{- range $path, $service := $routes }}
          - path: {{ $path }}
            pathType: Prefix
            backend:
              service: { name: {{ include "switchyard.name" $ }}-{{ $service }}, port: { name: http } }
          {{- end }}
{{- end }}
{{- end }}
