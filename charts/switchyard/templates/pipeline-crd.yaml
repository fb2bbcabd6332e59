{{- if and .Values.operator.installCrd (include "switchyard.services" . | fromYaml).operator }}
# A template, not a file in crds/, which Helm would never upgrade.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: pipelines.switchyard.dev
  labels: {{- include "switchyard.labels" (list . "operator") | nindent 4 }}
  annotations:
    # Deleting it would delete every Pipeline.
    helm.sh/resource-policy: keep
    argocd.argoproj.io/sync-options: Delete=false
spec:
  group: switchyard.dev
  scope: Namespaced
  names: { kind: Pipeline, plural: pipelines, singular: pipeline, shortNames: [pl] }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Ready, type: string, jsonPath: '.status.conditions[?(@.type=="Ready")].status' }
        - { name: Events, type: string, jsonPath: .status.events }
        - { name: Last run, type: date, jsonPath: .status.lastRun.createdAt }
        - { name: Status, type: string, jsonPath: .status.lastRun.status }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
        - { name: Run, type: string, priority: 1, jsonPath: .status.lastRun.id }
        - { name: Message, type: string, priority: 1, jsonPath: '.status.conditions[?(@.type=="Ready")].message' }
      schema:
        openAPIV3Schema:
          type: object
          description: A Switchyard pipeline.
          required: [spec]
          properties:
            spec:
              type: object
              description: What stands under "pipeline:" in a pipeline file. The operator checks it, and reports in the status.
              x-kubernetes-preserve-unknown-fields: true
            status:
              type: object
              properties:
                observedGeneration: { type: integer }
                storedAs: { type: string, description: The pipeline's name in Switchyard's API and command line. }
                revision: { type: integer, description: The revision in force. }
                events: { type: string, description: The event types that it listens to. }
                conditions:
                  type: array
                  items:
                    type: object
                    properties:
                      type: { type: string }
                      status: { type: string }
                      reason: { type: string }
                      message: { type: string }
                      lastTransitionTime: { type: string, format: date-time }
                      observedGeneration: { type: integer }
                problems:
                  type: array
                  items:
                    type: object
                    properties:
                      path: { type: string }
                      severity: { type: string }
                      message: { type: string }
                lastRun:
                  type: object
                  properties:
                    id: { type: string }
                    number: { type: integer }
                    status: { type: string }
                    createdAt: { type: string, format: date-time }
{{- end }}
