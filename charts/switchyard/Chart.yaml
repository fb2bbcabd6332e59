apiVersion: v2
name: switchyard
description: An event router for pipelines and AI agents
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.30.0-0"
