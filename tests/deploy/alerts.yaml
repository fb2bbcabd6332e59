# For `promtool test rules`. In each case all is well for 40 minutes, and then one fault begins.
rule_files: [../../charts/switchyard/alerts/rules.yaml]
evaluation_interval: 1m
tests:
  - name: SwitchyardServiceDown
    interval: 1m
    input_series:
      - series: 'switchyard_service_info{component="matcher",pod="a"}'
        values: 1+0x40 stale
      - series: 'switchyard_service_info{component="ingest",pod="old"}'
        values: 1+0x10 stale
      - series: 'switchyard_service_info{component="ingest",pod="new"}'
        values: _x10 1+0x80
    promql_expr_test:
      - { eval_time: 39m, expr: ALERTS, exp_samples: [] }
      - eval_time: 50m
        expr: ALERTS
        exp_samples:
          - labels: 'ALERTS{alertname="SwitchyardServiceDown",alertstate="firing",severity="critical",component="matcher"}'
            value: 1

  - name: SwitchyardBusUnreachable
    interval: 1m
    input_series:
      - series: 'switchyard_bus_connected{pod="a"}'
        values: 1+0x10 0 1+0x28 0+0x20
      - series: 'switchyard_bus_connected{pod="b"}'
        values: 1+0x60
    promql_expr_test:
      - { eval_time: 39m, expr: ALERTS, exp_samples: [] }
      - eval_time: 45m
        expr: ALERTS
        exp_samples:
          - labels: 'ALERTS{alertname="SwitchyardBusUnreachable",alertstate="firing",severity="critical"}'
            value: 1

  - name: SwitchyardBusDegraded
    interval: 1m
    input_series:
      - series: "switchyard_streams_degraded"
        values: 0+0x5 30+0x5 0+0x28 30+0x30
    promql_expr_test:
      - { eval_time: 39m, expr: ALERTS, exp_samples: [] }
      - eval_time: 60m
        expr: ALERTS
        exp_samples:
          - labels: 'ALERTS{alertname="SwitchyardBusDegraded",alertstate="firing",severity="warning"}'
            value: 1

  - name: SwitchyardWebhooksFailing
    interval: 1m
    input_series:
      - series: 'switchyard_webhooks_total{source="a",status="503"}'
        values: 0+0x10 1+0x29 1+5x30
    promql_expr_test:
      - { eval_time: 39m, expr: ALERTS, exp_samples: [] }
      - eval_time: 55m
        expr: ALERTS
        exp_samples:
          - labels: 'ALERTS{alertname="SwitchyardWebhooksFailing",alertstate="firing",severity="critical"}'
            value: 1

  - name: SwitchyardWebhooksRefused
    interval: 1m
    input_series:
      - series: 'switchyard_webhooks_total{source="a",status="202"}'
        values: 0+10x40 400+0x60
      - series: 'switchyard_webhooks_total{source="a",status="401"}'
        values: 0+1x40 50+10x60
    promql_expr_test:
      - { eval_time: 39m, expr: ALERTS, exp_samples: [] }
      - eval_time: 90m
        expr: ALERTS
        exp_samples:
          - labels: 'ALERTS{alertname="SwitchyardWebhooksRefused",alertstate="firing",severity="warning",source="a"}'
            value: 1

  - name: SwitchyardQueueStalled
    interval: 1m
    input_series:
      - series: 'switchyard_queue_age_seconds{queue="events",consumer="matcher"}'
        values: 2+0x40 60+60x30
    promql_expr_test:
      - { eval_time: 39m, expr: ALERTS, exp_samples: [] }
      - eval_time: 55m
        expr: ALERTS
        exp_samples:
          - labels: 'ALERTS{alertname="SwitchyardQueueStalled",alertstate="firing",severity="warning",queue="events",consumer="matcher"}'
            value: 1

  - name: SwitchyardDeadLetters
    interval: 1m
    input_series:
      - series: "switchyard_dead_letters"
        values: 3+0x40 4+0x30
    promql_expr_test:
      - { eval_time: 39m, expr: ALERTS, exp_samples: [] }
      - eval_time: 42m
        expr: ALERTS
        exp_samples:
          - labels: 'ALERTS{alertname="SwitchyardDeadLetters",alertstate="firing",severity="warning"}'
            value: 1

  - name: SwitchyardSlowToStart
    interval: 1m
    input_series:
      - series: 'switchyard_first_step_delay_seconds_bucket{le="60"}'
        values: 0+10x40 400+0x60
      - series: 'switchyard_first_step_delay_seconds_bucket{le="300"}'
        values: 0+10x100
      - series: 'switchyard_first_step_delay_seconds_bucket{le="+Inf"}'
        values: 0+10x100
    promql_expr_test:
      - { eval_time: 39m, expr: ALERTS, exp_samples: [] }
      - eval_time: 90m
        expr: ALERTS
        exp_samples:
          - labels: 'ALERTS{alertname="SwitchyardSlowToStart",alertstate="firing",severity="warning"}'
            value: 1

  - name: SwitchyardOperatorFailing
    interval: 1m
    input_series:
      - series: 'switchyard_operator_errors_total{task="list"}'
        values: 0+0x10 2+0x29 2+30x30
    promql_expr_test:
      - { eval_time: 39m, expr: ALERTS, exp_samples: [] }
      - eval_time: 60m
        expr: ALERTS
        exp_samples:
          - labels: 'ALERTS{alertname="SwitchyardOperatorFailing",alertstate="firing",severity="warning"}'
            value: 1
