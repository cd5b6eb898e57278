/** Returns an id that was typed, if Grafana would take it for a data source plugin. */
export function checkPluginId(id: string): string {
  if (!/^[0-9a-z]+-([0-9a-z]+-)?datasource$/.test(id)) {
    throw new Error(`"${id}" cannot be a plugin id. Write it in lower case, like myorg-iotdb-datasource.`);
  }
  return id;
}
