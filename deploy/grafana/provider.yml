apiVersion: 1
providers:
  - name: CncAdvisor
    type: file
    options: { path: /etc/grafana/dashboards }
