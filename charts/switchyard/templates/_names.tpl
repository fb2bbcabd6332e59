{{/* Short enough for the longest suffix, and for a StatefulSet's revision label. */}}
{{- define "switchyard.name" -}}
{{- $name := ternary .Release.Name (printf "%s-switchyard" .Release.Name) (contains "switchyard" .Release.Name) -}}
{{- $name | trunc 40 | trimSuffix "-" -}}
{{- end -}}

{{/* Takes (list $ COMPONENT). */}}
{{- define "switchyard.selector" -}}
app.kubernetes.io/name: switchyard
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
{{- with last . }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end -}}

{{/* Takes (list $ COMPONENT). */}}
{{- define "switchyard.labels" -}}
{{ include "switchyard.selector" . }}
app.kubernetes.io/version: {{ (first .).Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ (first .).Release.Service }}
{{- end -}}

{{/* Takes (list $ COMPONENT). */}}
{{- define "switchyard.metadata" -}}
name: {{ include "switchyard.name" (first .) }}-{{ last . }}
namespace: {{ (first .).Release.Namespace | quote }}
labels: {{- include "switchyard.labels" . | nindent 2 }}
{{- end -}}

{{- define "switchyard.image" -}}
{{- $repository := required "set image.repository to where you pushed the image; docs/install.md shows how to build it" .Values.image.repository -}}
{{ $repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}
{{- end -}}

{{- define "switchyard.keys" -}}
{{ .Values.keys.existingSecret | default (printf "%s-keys" (include "switchyard.name" .)) }}
{{- end -}}

{{- define "switchyard.stepsNamespace" -}}
{{- $namespace := .Values.steps.namespace | default (printf "%s-steps" (trunc 57 .Release.Namespace)) -}}
{{- if eq $namespace .Release.Namespace -}}
{{- fail "steps.namespace must not be the release's: the executor can read every Secret where steps run" -}}
{{- end -}}
{{ $namespace }}
{{- end -}}

{{/* Not empty when the chart runs NATS itself. */}}
{{- define "switchyard.bundledNats" -}}
{{ if not (or .Values.nats.external.url .Values.nats.external.existingSecret) }}yes{{ end }}
{{- end -}}

{{/* Takes (list $ INDEX). */}}
{{- define "switchyard.natsHost" -}}
{{- $nats := printf "%s-nats" (include "switchyard.name" (first .)) -}}
{{ $nats }}-{{ last . }}.{{ $nats }}.{{ (first .).Release.Namespace }}.svc
{{- end -}}

{{/* The enabled services as YAML, each with the defaults filled in. */}}
{{- define "switchyard.services" -}}
{{- $enabled := dict -}}
{{- range $name, $own := .Values.services -}}
{{- $service := mergeOverwrite (deepCopy $.Values.defaults) (deepCopy $own) -}}
{{- if $service.enabled }}{{ $_ := set $enabled $name $service }}{{ end -}}
{{- end -}}
{{ toYaml $enabled }}
{{- end -}}
