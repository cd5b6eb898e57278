# Grafana fills in the variables from its environment. `npm start` and docker-compose.yaml set them.
apiVersion: 1

datasources:
  - name: IoTDB
    uid: iotdb
    type: native-iotdb-datasource
    access: proxy
    isDefault: true
    editable: true
    jsonData:
      address: $IOTDB_ADDRESS
      username: $IOTDB_USERNAME
      database: fleet
    secureJsonData:
      # Without braces, so that Grafana leaves a $ inside the password alone.
      password: $IOTDB_PASSWORD
