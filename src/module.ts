import { type DataSourceInstanceSettings, DataSourcePlugin } from '@grafana/data';

import { IoTDBDataSource } from './datasource/DataSource';
import { annotationSupport, VariableSupport } from './datasource/support';
import { AnnotationEditor } from './editors/annotation/AnnotationEditor';
import { AnyQueryEditor } from './editors/AnyQueryEditor';
import { ConfigEditor } from './editors/config/ConfigEditor';
import { QueryEditorHelp } from './editors/query';
import { VariableEditor } from './editors/variable/VariableEditor';
import { loadTranslations } from './locales';
import type { IoTDBOptions, IoTDBQuery, IoTDBSecrets } from './model';

void loadTranslations();

/** Grafana finds two of the editors on the data source. They join it here, so that it imports none. */
class DataSourceWithEditors extends IoTDBDataSource {
  // Some versions of Grafana count the constructor's parameters, and take any other number than one for an Angular class.
  constructor(settings: DataSourceInstanceSettings<IoTDBOptions>) {
    super(settings);
    this.variables = new VariableSupport(this, VariableEditor);
    this.annotations = annotationSupport(AnnotationEditor);
  }
}

export const plugin = new DataSourcePlugin<IoTDBDataSource, IoTDBQuery, IoTDBOptions, IoTDBSecrets>(
  DataSourceWithEditors
)
  .setConfigEditor(ConfigEditor)
  .setQueryEditor(AnyQueryEditor)
  .setQueryEditorHelp(QueryEditorHelp);
