apiVersion: 1

providers:
  - name: IoTDB
    type: file
    folder: IoTDB
    allowUiUpdates: true
    options:
      path: /etc/grafana/provisioning/dashboards
