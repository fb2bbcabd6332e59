{{/* Takes (list $ COMPONENT NAMESPACE RULES). No namespace means the whole cluster. */}}
{{- define "switchyard.grant" -}}
{{- $root := first . -}}
{{- $account := printf "%s-%s" (include "switchyard.name" $root) (index . 1) -}}
{{- $role := ternary "ClusterRole" "Role" (empty (index . 2)) -}}
{{- /* Outside the release's namespace, the name must tell two releases apart. */ -}}
{{- $name := printf "%s-%s" $root.Release.Namespace $account -}}
{{- $metadata := dict "name" $name "labels" (include "switchyard.labels" (list $root (index . 1)) | fromYaml) -}}
{{- with index . 2 }}{{ $_ := set $metadata "namespace" . }}{{ end -}}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $role }}
metadata: {{ toJson $metadata }}
rules: {{- last . | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $role }}Binding
metadata: {{ toJson $metadata }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: {{ $role }}, name: {{ quote $name }} }
subjects:
  - { kind: ServiceAccount, name: {{ $account }}, namespace: {{ quote $root.Release.Namespace }} }
{{- end -}}

{{- define "switchyard.executorRules" -}}
- { apiGroups: [batch], resources: [jobs], verbs: [create, get, list, patch, delete] }
- { apiGroups: [""], resources: [pods], verbs: [list, watch, delete] }
- { apiGroups: [""], resources: [pods/log], verbs: [get] }
- { apiGroups: [""], resources: [pods/exec, pods/attach], verbs: [create, get] }
- { apiGroups: [""], resources: [secrets, persistentvolumeclaims], verbs: [create, get, list, delete] }
- { apiGroups: [""], resources: [events], verbs: [list] }
- { apiGroups: [""], resources: [namespaces], verbs: [get] }
{{- end -}}

{{- define "switchyard.operatorRules" -}}
- { apiGroups: [switchyard.dev], resources: [pipelines], verbs: [get, list, watch] }
- { apiGroups: [switchyard.dev], resources: [pipelines/status], verbs: [patch] }
{{- end -}}

{{- $services := include "switchyard.services" . | fromYaml }}
{{- if $services.executor }}
{{- $allowed := dig "kubernetes" "allow" "namespaces" list .Values.config }}
{{- range prepend $allowed (include "switchyard.stepsNamespace" .) | uniq }}
{{ include "switchyard.grant" (list $ "executor" . (include "switchyard.executorRules" $)) }}
{{- end }}
{{- end }}
{{- if $services.operator }}
{{- range .Values.operator.namespaces | default (list "") }}
{{ include "switchyard.grant" (list $ "operator" . (include "switchyard.operatorRules" $)) }}
{{- end }}
{{- end }}
