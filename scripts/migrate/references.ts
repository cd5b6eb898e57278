// Which strings name the official plugin. Its id is also the default name of its data sources, and names must stay.
import { field, type Node } from './document';

export const officialId = 'apache-iotdb-datasource';

function role({ key, owner }: Node): string | undefined {
  switch (key) {
    case 'type':
    case 'datasourceType':
    case 'datasource_type':
      return 'data source type';
    case 'pluginId':
      return owner?.key === '__inputs' ? 'import input' : 'data source variable';
    case 'query':
      return field(owner, 'type')?.text === 'datasource' ? 'data source variable' : undefined;
    case 'id':
      return owner?.key === '__requires' ? 'required plugin' : undefined;
    // Dashboards of schema v2 have `group`; its first draft had `kind`.
    case 'group':
      return field(owner, 'kind') ? 'data source type' : undefined;
    case 'kind':
      return owner?.key === 'query' ? 'data source type' : undefined;
    default:
      return undefined;
  }
}

/** What a node is, if it refers to the official plugin. */
export function referenceKind(node: Node): string | undefined {
  return node.text === officialId ? role(node) : undefined;
}
