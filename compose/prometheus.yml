global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files: [alerts/rules.yaml]

scrape_configs:
  - job_name: switchyard
    # By DNS, which finds every replica of a scaled service.
    dns_sd_configs:
      - names: [api, matcher, dispatcher, executor, notifier, gateway]
        type: A
        port: 8080
        refresh_interval: 10s
    relabel_configs:
      # The dashboards and alerts tell installations apart by it.
      - { target_label: namespace, replacement: compose }
