{{- if and .Values.steps.createNamespace (include "switchyard.services" . | fromYaml).executor }}
apiVersion: v1
kind: Namespace
metadata:
  name: {{ include "switchyard.stepsNamespace" . | quote }}
  labels:
    {{- include "switchyard.labels" (list . "steps") | nindent 4 }}
    pod-security.kubernetes.io/enforce: {{ .Values.steps.podSecurity }}
{{- end }}
