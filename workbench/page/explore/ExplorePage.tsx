import { CoreApp, LoadingState, type DataQuery, type DataSourceRef, type PanelData } from '@grafana/data';
import { getDataSourceSrv } from '@grafana/runtime';
import { EmbeddedScene, SceneTimePicker, SceneTimeRange, type VizPanel } from '@grafana/scenes';
import { Box, Button, Stack, Text } from '@grafana/ui';
import React, { useLayoutEffect, useMemo } from 'react';
import { Await } from '../layout/Await';
import { Page } from '../layout/Page';
import { Section } from '../layout/Section';
import { useActive } from '../layout/useActive';
import { LineActions, type Line } from '../panels/logLines';
import { Messages } from '../panels/Messages';
import { DataSourceSelect, referenceTo } from '../query/DataSourceSelect';
import { QueryRows } from '../query/QueryRows';
import { WithDataSource } from '../query/WithDataSource';
import { readAddress } from './address';
import { Exploration } from './Exploration';
import { LogTools } from './LogTools';
import { belongsIn, VOLUME } from './results';

async function open() {
  const { datasource: uid, queries, range = { from: 'now-1h', to: 'now' }, timezone } = readAddress();
  const datasource = referenceTo(uid);
  const blank = { refId: 'A', ...(await getDataSourceSrv().get(datasource)).getDefaultQuery?.(CoreApp.Explore) };
  const exploration = new Exploration({
    datasource,
    queries: (queries ?? [blank]).map((query) => ({ ...query, datasource })),
  });
  const picker = new SceneTimePicker({});
  const $timeRange = new SceneTimeRange({ timeZone: timezone });
  $timeRange.updateFromUrl(range);
  return { exploration, picker, scene: new EmbeddedScene({ $timeRange, controls: [picker], body: exploration }) };
}

export function ExplorePage() {
  return <Await load={open}>{(opened) => <Explore {...opened} />}</Await>;
}

function Explore({ scene, exploration, picker }: Awaited<ReturnType<typeof open>>) {
  const active = useActive(scene);
  const { datasource, queries, data, volume, live, panels } = exploration.useState();
  useActive(exploration);

  function switchTo(datasource: DataSourceRef) {
    exploration.setState({ datasource, queries: queries.map((query) => ({ ...query, datasource })) });
    exploration.run();
  }

  function lineActions(line: Line) {
    const query = queries.find(({ refId }) => refId === line.refId);
    const onChange = (changed: DataQuery) => {
      exploration.setState({ queries: queries.map((other) => (other === query ? changed : other)) });
      exploration.run();
    };
    return (
      query && (
        <WithDataSource reference={datasource}>
          {(source) => <LogTools {...{ source, line, query, onChange }} />}
        </WithDataSource>
      )
    );
  }

  const actions = (
    <>
      <picker.Component model={picker} />
      <Button
        variant="secondary"
        icon={live ? 'pause' : 'play'}
        aria-pressed={Boolean(live)}
        onClick={() => {
          exploration.setState({ live: !live });
          exploration.run();
        }}
      >
        Live tail
      </Button>
      <Button icon="sync" onClick={exploration.run}>
        Run queries
      </Button>
    </>
  );
  return (
    active && (
      <Page title="Explore" actions={actions}>
        <Section title="Queries" actions={<DataSourceSelect value={datasource} onChange={switchTo} filters={{}} />}>
          <QueryRows
            {...{ datasource, queries, data }}
            app={CoreApp.Explore}
            onChange={(queries) => exploration.setState({ queries })}
            onRun={exploration.run}
          />
        </Section>
        <LineActions.Provider value={lineActions}>
          {data && <Results {...{ data, volume, panels }} />}
        </LineActions.Provider>
      </Page>
    )
  );
}

function Results({ data, volume, panels }: { data: PanelData; volume?: PanelData; panels: VizPanel[] }) {
  const empty = data.state === LoadingState.Done && data.series.every((frame) => frame.fields.length === 0);
  return (
    <section aria-label="Results" aria-busy={data.state === LoadingState.Loading}>
      <Stack direction="column">
        <Messages data={{ series: data.series }} />
        {empty && (
          <Text color="secondary" element="p" variant="h4" textAlignment="center">
            No data
          </Text>
        )}
        {panels.map((panel) => (
          <Result key={panel.state.key} panel={panel} data={panel.state.title === VOLUME && volume ? volume : data} />
        ))}
      </Stack>
    </section>
  );
}

function Result({ panel, data }: { panel: VizPanel; data: PanelData }) {
  const series = useMemo(() => data.series.filter((frame) => belongsIn(panel, frame)), [panel, data.series]);
  useLayoutEffect(() => panel.state.$data?.setState({ data: { ...data, series } }), [panel, data, series]);
  return (
    series.length > 0 && (
      <Box height={48}>
        <panel.Component model={panel} />
      </Box>
    )
  );
}
