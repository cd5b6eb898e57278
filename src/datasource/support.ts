import {
  type AnnotationSupport,
  CustomVariableSupport,
  type DataQueryRequest,
  type QueryEditorProps,
} from '@grafana/data';
import type { ComponentType } from 'react';

import type { AnnotationTarget, IoTDBOptions, IoTDBQuery, VariableQuery } from '../model';
import { toAnnotationQuery } from './annotations';
import type { IoTDBDataSource } from './DataSource';
import { runVariableQuery } from './variables';

export type VariableEditorProps = QueryEditorProps<IoTDBDataSource, IoTDBQuery, IoTDBOptions, VariableQuery>;

export class VariableSupport extends CustomVariableSupport<IoTDBDataSource, VariableQuery, IoTDBQuery, IoTDBOptions> {
  constructor(
    private readonly datasource: IoTDBDataSource,
    readonly editor: ComponentType<VariableEditorProps>
  ) {
    super();
  }

  query(request: DataQueryRequest<VariableQuery>) {
    return runVariableQuery(request, (resolved) => this.datasource.query(resolved));
  }
}

/** Grafana's own processing reads the result, so its mapping of columns works too. */
export function annotationSupport(
  QueryEditor: AnnotationSupport<AnnotationTarget>['QueryEditor']
): AnnotationSupport<AnnotationTarget> {
  return { QueryEditor, prepareQuery: ({ target }) => target && toAnnotationQuery(target) };
}
