apiVersion: 1

groups:
  - orgId: 1
    name: Site
    folder: IoTDB
    interval: 1m
    rules:
      # One instance a turbine. The wind cancels out, since it moves the median too.
      - uid: iotdb-behind-fleet
        title: Turbine behind its fleet
        condition: B
        for: 0s
        noDataState: NoData
        execErrState: Error
        labels:
          severity: warning
        annotations:
          summary: '{{ .Labels.device }} gives less than 80% of the median power.'
        data:
          - refId: A
            datasourceUid: iotdb
            relativeTimeRange: { from: 1800, to: 0 }
            model:
              refId: A
              series: [root.site.turbines.*.kw]
              read: aggregate
              formulas:
                - { name: Share of median, expression: avg(kw) / fleetMedian(avg(kw)), unit: percentunit }
          - refId: B
            datasourceUid: __expr__
            relativeTimeRange: { from: 0, to: 0 }
            model:
              refId: B
              type: threshold
              expression: A
              conditions:
                - evaluator: { type: lt, params: [0.8] }
