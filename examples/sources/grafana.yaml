# Grafana's alerts as events. Make a webhook contact point for https://switchyard.example.com/hooks/grafana,
# give it this secret under "HMAC Signature", and leave its timestamp header empty.
sources:
  grafana:
    type: custom
    auth: hmac
    header: X-Grafana-Alerting-Signature
    secret: "${GRAFANA_WEBHOOK_SECRET}"
    events:
      - each: payload.alerts
        if: item.status == "firing"
        event: slo_breach
        id: <+item.fingerprint> <+item.startsAt>
        fields:
          service: <+item.labels.service>
          sloName: <+item.labels.alertname>
          # The value of the rule's expression B.
          currentValue: <+item.values.B>
          url: <+item.generatorURL>
