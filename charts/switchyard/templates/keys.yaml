{{- define "switchyard.keysHook" -}}
annotations:
  helm.sh/hook: pre-install,pre-upgrade
  helm.sh/hook-weight: {{ quote . }}
  helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
{{- end -}}

{{- if not .Values.keys.existingSecret }}
{{- $self := list . "make-keys" }}
{{- $name := printf "%s-make-keys" (include "switchyard.name" .) }}
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "switchyard.metadata" $self | nindent 2 }}
  {{- include "switchyard.keysHook" 0 | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- include "switchyard.metadata" $self | nindent 2 }}
  {{- include "switchyard.keysHook" 0 | nindent 2 }}
rules:
  - { apiGroups: [""], resources: [secrets], verbs: [create] }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  {{- include "switchyard.metadata" $self | nindent 2 }}
  {{- include "switchyard.keysHook" 1 | nindent 2 }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ $name }} }
subjects:
  - { kind: ServiceAccount, name: {{ $name }}, namespace: {{ quote .Release.Namespace }} }
---
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "switchyard.metadata" $self | nindent 2 }}
  {{- include "switchyard.keysHook" 2 | nindent 2 }}
spec:
  # Soon gone, so that a later `kubectl apply` meets no Job that it may not change.
  ttlSecondsAfterFinished: 120
  backoffLimit: 4
  template:
    metadata:
      labels: {{- include "switchyard.labels" $self | nindent 8 }}
    spec:
      restartPolicy: Never
      serviceAccountName: {{ $name }}
      {{- include "switchyard.podBasics" . | nindent 6 }}
      {{- include "switchyard.placement" .Values.defaults | indent 6 }}
      containers:
        - name: make-keys
          image: {{ include "switchyard.image" . | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          {{- include "switchyard.containerSecurity" . | nindent 10 }}
          command: [node, --eval, {{ .Files.Get "files/make-keys.js" | toJson }}]
          env:
            - { name: NAMESPACE, value: {{ quote .Release.Namespace }} }
            - { name: SECRET_NAME, value: {{ include "switchyard.keys" . }} }
            - { name: NODE_EXTRA_CA_CERTS, value: /var/run/secrets/kubernetes.io/serviceaccount/ca.crt }
          resources: {{ toJson .Values.defaults.resources }}
{{- end }}
