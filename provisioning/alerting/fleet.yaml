apiVersion: 1

groups:
  - orgId: 1
    name: Fleet
    folder: IoTDB
    interval: 1m
    rules:
      # One instance a truck, with the labels `depot` and `truck`.
      - uid: iotdb-low-fuel
        title: Truck low on fuel
        condition: B
        for: 0s
        noDataState: NoData
        execErrState: Error
        labels:
          severity: warning
        annotations:
          summary: '{{ .Labels.truck }} of the {{ .Labels.depot }} depot has {{ .Values.A.Value }}% left.'
        data:
          - refId: A
            datasourceUid: iotdb
            relativeTimeRange: { from: 600, to: 0 }
            model:
              refId: A
              model: table
              database: fleet
              rawSql: |
                select depot, truck, min(fuel) as fuel
                from trucks
                where $__timeFilter(time)
                group by depot, truck
          - refId: B
            datasourceUid: __expr__
            relativeTimeRange: { from: 0, to: 0 }
            model:
              refId: B
              type: threshold
              expression: A
              conditions:
                - evaluator: { type: lt, params: [20] }
