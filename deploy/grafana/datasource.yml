apiVersion: 1
datasources:
  - name: InfluxDB
    uid: cncadvisor
    type: influxdb
    access: proxy
    url: http://influxdb:8086
    jsonData: { version: Flux, organization: plant, defaultBucket: cncadvisor }
    secureJsonData: { token: $INFLUX_TOKEN }
