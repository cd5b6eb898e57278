# Real Grafana and IoTDB, with this checkout's plugin and dashboards:
#
#   npm run build:linux && docker compose up -d --wait && npm run demo
#
# Grafana is then at http://localhost:3000, as admin / admin.
services:
  grafana:
    # Ubuntu has the C library that the binary of a plain `npm run build` on Linux is linked to.
    image: grafana/grafana:${GRAFANA_VERSION:-13.2.3}-ubuntu
    ports:
      - 127.0.0.1:3000:3000
    environment:
      GF_PLUGINS_ALLOW_LOADING_UNSIGNED_PLUGINS: native-iotdb-datasource
      IOTDB_ADDRESS: iotdb:6667
      IOTDB_USERNAME: root
      IOTDB_PASSWORD: root
    volumes:
      - ./dist:/var/lib/grafana/plugins/native-iotdb-datasource:ro
      - ./provisioning:/etc/grafana/provisioning:ro
    healthcheck:
      test: [CMD, bash, -c, '</dev/tcp/127.0.0.1/3000']
      interval: 2s
      retries: 60
    depends_on:
      iotdb:
        condition: service_healthy

  iotdb:
    image: apache/iotdb:${IOTDB_VERSION:-2.0.1-beta}-standalone
    hostname: iotdb
    ports:
      - 127.0.0.1:6667:6667
    environment:
      cn_internal_address: iotdb
      cn_seed_config_node: iotdb:10710
      dn_rpc_address: iotdb
      dn_internal_address: iotdb
      dn_seed_config_node: iotdb:10710
    healthcheck:
      test: [CMD, bash, -c, '</dev/tcp/iotdb/6667']
      interval: 2s
      retries: 90
