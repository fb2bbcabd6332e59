# Alertmanager's webhook as events. In Alertmanager:
#   webhook_configs:
#     - url: https://switchyard.example.com/hooks/alertmanager
#       http_config: { authorization: { credentials_file: /etc/alertmanager/switchyard-token } }
eventTypes:
  alert:
    description: An alert began or ended.
    fields: { name: string, status: string, severity: string, service: string, summary: string, labels: object }
    filters: { names: name, statuses: status, severities: severity, services: service }

sources:
  alertmanager:
    type: custom
    secret: "${ALERTMANAGER_TOKEN}"
    events:
      - each: payload.alerts
        event: alert
        # Alertmanager repeats an alert for as long as it fires. With this id, the repeats are duplicates.
        id: <+item.fingerprint> <+item.startsAt> <+item.status>
        fields:
          name: <+item.labels.alertname>
          status: <+item.status>
          severity: <+item.labels.severity>
          service: <+item.labels.service>
          summary: <+item.annotations.summary>
          labels: <+item.labels>
      - each: payload.alerts
        if: item.status == "firing" && item.labels.slo != null
        event: slo_breach
        id: <+item.fingerprint> <+item.startsAt>
        fields:
          service: <+item.labels.service>
          sloName: <+item.labels.slo>
          url: <+item.generatorURL>
