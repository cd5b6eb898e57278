# Was apache-iotdb-datasource from the start.
apiVersion: 1
datasources:
  - name: apache-iotdb-datasource
    type: PLUGIN   # the plant
    uid: plant
    jsonData: { url: 'http://iotdb:18080', username: root }
    secureJsonData:
      password: ${IOTDB_PASSWORD}
  - name: Café
    type: "PLUGIN"
    jsonData:
      url: http://lab:18080
      rpcAddress: lab:7667
---
groups:
  - name: pumps
    rules:
      - title: Too hot
        data:
          - refId: A
            datasourceUid: plant
            model:
              datasource: { type: 'PLUGIN', uid: plant }
              sqlType: 'SQL: Table Model'
              sql: select time, temp from pumps where $__timeFilter(time)
