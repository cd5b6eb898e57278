import { DataSourcePlugin } from '@grafana/data';

import { IoTDBDataSource } from './datasource/DataSource';
import { ConfigEditor } from './editors/config/ConfigEditor';
import { QueryEditor, QueryEditorHelp } from './editors/query';
import type { IoTDBOptions, IoTDBQuery, IoTDBSecrets } from './model';

export const plugin = new DataSourcePlugin<IoTDBDataSource, IoTDBQuery, IoTDBOptions, IoTDBSecrets>(IoTDBDataSource)
  .setConfigEditor(ConfigEditor)
  .setQueryEditor(QueryEditor)
  .setQueryEditorHelp(QueryEditorHelp);
