{{- range $name, $service := include "switchyard.services" . | fromYaml }}
{{- $self := list $ $name }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "switchyard.metadata" $self | nindent 2 }}
  {{- with $service.serviceAccountAnnotations }}
  annotations: {{ toJson . }}
  {{- end }}
automountServiceAccountToken: {{ has $name (list "executor" "operator") }}
---
apiVersion: apps/v1
kind: Deployment
metadata: {{- include "switchyard.metadata" $self | nindent 2 }}
spec:
  {{- if eq $service.autoscaling.kind "none" }}
  replicas: {{ $service.replicas }}
  {{- end }}
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels: {{- include "switchyard.selector" $self | nindent 6 }}
  template:
    metadata:
      labels: {{ merge (include "switchyard.labels" $self | fromYaml) $service.podLabels | toJson }}
      annotations: {{ merge (dict "switchyard/config" (include (print $.Template.BasePath "/config.yaml") $ | sha256sum)) $service.podAnnotations | toJson }}
    spec:
      serviceAccountName: {{ include "switchyard.name" $ }}-{{ $name }}
      terminationGracePeriodSeconds: 35
      {{- include "switchyard.podBasics" $ | nindent 6 }}
      {{- include "switchyard.spread" $self | nindent 6 }}
      {{- include "switchyard.placement" $service | indent 6 }}
      containers:
        - name: {{ $name }}
          {{- /* The api's pods take /hooks too, so that one address serves every client command. */}}
          args: [serve, {{ ternary "api,ingest" $name (eq $name "api") | quote }}, --executor, kubernetes]
          {{- include "switchyard.container" $self | nindent 10 }}
          ports:
            - { name: http, containerPort: 8080 }
          resources: {{ toJson $service.resources }}
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 1
            failureThreshold: 120
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 5
          {{- if has $name (list "api" "ingest" "gateway") }}
          lifecycle:
            # Until every proxy has dropped this pod, requests still come.
            preStop: { sleep: { seconds: 5 } }
          {{- end }}
      {{- include "switchyard.volumes" $ | nindent 6 }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "switchyard.metadata" $self | nindent 2 }}
  {{- if eq $name "api" }}
  annotations:
    switchyard/keys: {{ include "switchyard.keys" $ | quote }}
  {{- end }}
spec:
  selector: {{- include "switchyard.selector" $self | nindent 4 }}
  ports:
    - { name: http, port: 80, targetPort: http }
---
{{ include "switchyard.disruptionBudget" $self }}
{{- end }}
