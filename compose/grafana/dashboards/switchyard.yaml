apiVersion: 1
providers:
  - name: Switchyard
    folder: Switchyard
    type: file
    options: { path: /etc/grafana/dashboards }
