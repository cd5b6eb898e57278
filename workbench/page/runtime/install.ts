// Gives @grafana/runtime the services that Grafana's own page gives it.
import { EventBusSrv, setTimeZoneResolver } from '@grafana/data';
import { initPluginTranslations } from '@grafana/i18n';
import {
  config,
  setAppEvents,
  setBackendSrv,
  setDataSourceSrv,
  setGrafanaLiveSrv,
  setRunRequest,
  setTemplateSrv,
} from '@grafana/runtime';
import { backendSrv } from './backendSrv';
import { dataSourceSrv } from './dataSourceSrv';
import { liveSrv } from './liveSrv';
import { runRequest } from './runRequest';
import { templateSrv } from './templateSrv';

export async function installRuntime(): Promise<void> {
  setAppEvents(new EventBusSrv());
  setBackendSrv(backendSrv);
  setTemplateSrv(templateSrv);
  setDataSourceSrv(dataSourceSrv);
  setGrafanaLiveSrv(liveSrv);
  setRunRequest(runRequest);
  setTimeZoneResolver(() => config.bootData.user.timezone);
  await initPluginTranslations('workbench');
}
