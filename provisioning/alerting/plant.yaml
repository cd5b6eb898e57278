apiVersion: 1

groups:
  - orgId: 1
    name: Plant
    folder: IoTDB
    interval: 1m
    rules:
      # One instance a machine, with the label `device`.
      - uid: iotdb-too-hot
        title: Machine too hot
        condition: B
        for: 0s
        noDataState: NoData
        execErrState: Error
        labels:
          severity: warning
        annotations:
          summary: '{{ .Labels.device }} reached {{ .Values.A.Value }} °C in the last five minutes.'
        data:
          - refId: A
            datasourceUid: iotdb
            relativeTimeRange: { from: 300, to: 0 }
            model:
              refId: A
              series: [root.plant.*.temp]
              read: aggregate
              aggregates: [max]
              interval: range
          - refId: B
            datasourceUid: __expr__
            relativeTimeRange: { from: 0, to: 0 }
            model:
              refId: B
              type: threshold
              expression: A
              conditions:
                - evaluator: { type: gt, params: [90] }

      # `age` looks back past the range, so a machine with no point in it still has an instance.
      - uid: iotdb-silent
        title: Sensor silent for ten minutes
        condition: B
        for: 0s
        noDataState: Alerting
        execErrState: Error
        labels:
          severity: warning
        annotations:
          summary: '{{ .Labels.device }} has sent no temperature for {{ humanizeDuration .Values.A.Value }}.'
        data:
          - refId: A
            datasourceUid: iotdb
            relativeTimeRange: { from: 600, to: 0 }
            model:
              refId: A
              series: [root.plant.*.temp]
              read: aggregate
              aggregates: [age]
          - refId: B
            datasourceUid: __expr__
            relativeTimeRange: { from: 0, to: 0 }
            model:
              refId: B
              type: threshold
              expression: A
              conditions:
                - evaluator: { type: gt, params: [600] }

      # A and B have only the label `device`, so Grafana multiplies each machine's own pair.
      - uid: iotdb-overload
        title: Machine draws over 36 kW
        condition: D
        for: 5m
        noDataState: NoData
        execErrState: Error
        labels:
          severity: critical
        annotations:
          summary: '{{ .Labels.device }} draws {{ printf "%.1f" .Values.C.Value }} kW.'
        data:
          - refId: A
            datasourceUid: iotdb
            relativeTimeRange: { from: 300, to: 0 }
            model:
              refId: A
              series: [root.plant.*.voltage]
              read: aggregate
              aggregates: [avg]
              interval: range
          - refId: B
            datasourceUid: iotdb
            relativeTimeRange: { from: 300, to: 0 }
            model:
              refId: B
              series: [root.plant.*.current]
              read: aggregate
              aggregates: [avg]
              interval: range
          - refId: C
            datasourceUid: __expr__
            relativeTimeRange: { from: 0, to: 0 }
            model:
              refId: C
              type: math
              expression: $A * $B / 1000
          - refId: D
            datasourceUid: __expr__
            relativeTimeRange: { from: 0, to: 0 }
            model:
              refId: D
              type: threshold
              expression: C
              conditions:
                - evaluator: { type: gt, params: [36] }

      # `holdFor` keeps a sensor that died while hot from counting on.
      - uid: iotdb-hot-too-long
        title: Above 85 °C for ten minutes of the last hour
        condition: B
        for: 0s
        noDataState: NoData
        execErrState: Error
        labels:
          severity: warning
        annotations:
          summary: '{{ .Labels.device }} was above 85 °C for {{ humanizeDuration .Values.A.Value }}.'
        data:
          - refId: A
            datasourceUid: iotdb
            relativeTimeRange: { from: 3600, to: 0 }
            model:
              refId: A
              series: [root.plant.*.temp]
              read: aggregate
              aggregates: [duration]
              interval: range
              while: [{ key: temp, operator: '>', value: '85' }]
              holdFor: 5m
          - refId: B
            datasourceUid: __expr__
            relativeTimeRange: { from: 0, to: 0 }
            model:
              refId: B
              type: threshold
              expression: A
              conditions:
                - evaluator: { type: gt, params: [600] }
