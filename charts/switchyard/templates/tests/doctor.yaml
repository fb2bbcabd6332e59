{{- $hasExecutor := (include "switchyard.services" . | fromYaml).executor }}
apiVersion: v1
kind: Pod
metadata:
  {{- include "switchyard.metadata" (list . "doctor") | nindent 2 }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  restartPolicy: Never
  {{- if $hasExecutor }}
  serviceAccountName: {{ include "switchyard.name" . }}-executor
  {{- end }}
  {{- include "switchyard.podBasics" . | nindent 2 }}
  {{- include "switchyard.placement" .Values.defaults | indent 2 }}
  containers:
    - name: doctor
      args: [doctor{{ if $hasExecutor }}, --executor, kubernetes{{ end }}]
      {{- include "switchyard.container" (list . "doctor") | nindent 6 }}
      resources: {{ toJson .Values.defaults.resources }}
  {{- include "switchyard.volumes" . | nindent 2 }}
