groups:
  - name: switchyard
    rules:
      - alert: SwitchyardServiceDown
        expr: |
          max by (namespace, component) (max_over_time(switchyard_service_info[6h]))
          unless max by (namespace, component) (switchyard_service_info)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No replica of {{ $labels.component }} is running.
          action: Read its pods' events and their last log. Accepted work waits on the bus meanwhile.

      - alert: SwitchyardBusUnreachable
        expr: min by (namespace) (switchyard_bus_connected) == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A service cannot reach NATS, so webhooks may be refused.
          action: Check the NATS pods and their volumes; /readyz of the service names the cause.

      - alert: SwitchyardBusDegraded
        expr: max by (namespace) (switchyard_streams_degraded) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Some streams have fewer copies than they should.
          action: Bring the missing NATS node back before another fails.

      - alert: SwitchyardWebhooksFailing
        expr: sum by (namespace) (rate(switchyard_webhooks_total{status=~"5.."}[5m])) > 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: Webhooks are answered with server errors.
          action: Run switchyard doctor, and see whether the bus is full. Then have the senders deliver them again.

      - alert: SwitchyardWebhooksRefused
        expr: |
          sum by (namespace, source) (rate(switchyard_webhooks_total{status=~"401|422"}[15m]))
          / sum by (namespace, source) (rate(switchyard_webhooks_total[15m])) > 0.5
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: Most webhooks of source {{ $labels.source }} are refused.
          action: Compare the sender's secret with the source's. The sender's delivery log has each reply's reason.

      - alert: SwitchyardQueueStalled
        expr: max by (namespace, queue, consumer) (switchyard_queue_age_seconds) > 300
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Work in {{ $labels.queue }} has waited over 5 minutes for {{ $labels.consumer }}.
          action: Check that this service is running, then add replicas. For an executor, also see limits.stepsAtOnce.

      - alert: SwitchyardDeadLetters
        expr: |
          max by (namespace) (switchyard_dead_letters)
          > max by (namespace) (min_over_time(switchyard_dead_letters[1h]))
        labels: { severity: warning }
        annotations:
          summary: A message kept failing and was set aside.
          action: Run "kubectl switchyard dead-letters" to see each error. Mend the cause, then redrive or drop them.

      - alert: SwitchyardSlowToStart
        expr: |
          histogram_quantile(0.95, sum by (namespace, le) (rate(switchyard_first_step_delay_seconds_bucket[15m]))) > 120
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: Runs take over 2 minutes to start their first step.
          action: The reason of a queued step says what it waits for, such as a node, a quota or an image.

      - alert: SwitchyardOperatorFailing
        expr: sum by (namespace) (rate(switchyard_operator_errors_total[5m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Changes to Pipeline resources are not taking effect.
          action: Read the operator's log. Check that the CRD is installed and that its Role still exists.
