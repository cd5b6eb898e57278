import { splitName, unquote } from '../../../../language';
import { likelySignalTag } from './narrow';
import { relatedInTree } from './tree';

/** Lists the paths that fit a pattern, as the server does. */
function seriesOf(paths) {
  const fits = (pattern, path) =>
    new RegExp(
      `^${pattern.replaceAll('.', '\\.').replace(/\*\*|\*/g, (star) => (star === '*' ? '[^.]*' : '.+'))}$`
    ).test(path);
  return (patterns) =>
    paths
      .filter((path) => patterns.some((pattern) => fits(pattern, path)))
      .map((path) => ({ path, name: unquote(splitName(path).at(-1)) }));
}

async function offered(paths, pattern, expanded = pattern) {
  const match = seriesOf(paths);
  const api = { series: async ({ patterns }) => ({ items: match(patterns), partial: false }) };
  const selected = match([expanded]).map(({ path }) => path);
  const { items } = await relatedInTree(api, [pattern], selected);
  return items.map(({ code, origin }) => `${code}: ${origin}`);
}

const lines = ['l1', 'l2'].flatMap((line) =>
  ['meter.kw', 'meter.kwh', 'plc.state'].map((rest) => `root.site.${line}.${rest}`)
);

test.each([
  ['root.site.*.meter.kw'],
  ['root.site.l*.meter.kw'],
  ['root.site.**.kw'],
  ['root.site.{l1,l2}.meter.kw', 'root.site.*.meter.kw'],
  // These name one line for now, and the pairing must stay right when they name more.
  ['root.site.$line.meter.kw', 'root.site.l1.meter.kw'],
  ['root.site.l1.meter.kw'],
])('the meters of %s have the PLC of their own line', async (pattern, expanded = pattern) => {
  expect(await offered(lines, pattern, expanded)).toEqual(['root.site.*.plc.state: l1.meter → l1.plc.state']);
});

test('each level at which the devices differ is left free', async () => {
  const paths = ['north', 'south'].flatMap((site) => lines.map((path) => path.replace('site', `co.${site}`)));
  expect(await offered(paths, 'root.co.*.*.meter.kw')).toEqual([
    'root.co.*.*.plc.state: north.l1.meter → north.l1.plc.state',
  ]);
});

test('a device that only a later line has is offered too', async () => {
  expect(await offered([...lines, 'root.site.l2.scale.t'], 'root.site.*.meter.kw')).toContain(
    'root.site.*.scale.t: l2.meter → l2.scale.t'
  );
});

test.each([['root.f.g.*.kw'], ['root.f.g.$line.kw', 'root.f.g.l1.kw'], ['root.f.**.kw']])(
  'the peers of %s are no partners',
  async (pattern, expanded = pattern) => {
    const paths = ['l1.kw', 'l1.state', 'l2.kw', 'l2.state'].map((rest) => `root.f.g.${rest}`);
    expect(await offered(paths, pattern, expanded)).toEqual([]);
  }
);

test('the devices above and below are offered, and no other database', async () => {
  const paths = ['root.a.l1.pump.kw', 'root.a.l1.pump.motor.rpm', 'root.a.l1.mode', 'root.a.v', 'root.b.v'];
  expect(await offered(paths, 'root.a.l1.pump.kw')).toEqual([
    'root.a.*.*.motor.rpm: l1.pump → l1.pump.motor.rpm',
    'root.a.*.mode: l1.pump → l1.mode',
  ]);
  expect(await offered(['root.a.v', 'root.b.v'], 'root.a.v')).toEqual([]);
});

test.each([
  ['root.s.*_kw', ['l1_kw', 'l1_state', 'l10_kw', 'l10_mode'], 'root.s.*_state: l1_kw → l1_state'],
  ['root.s.kw_*', ['kw_1', 'state_1', 'mode_11'], '`root.s.state_*`: kw_1 → state_1'],
  ['root.s.*_kw.v', ['l1_kw.v', 'l1_state.v', 'l10_mode.v'], 'root.s.*_state.v: l1_kw → l1_state.v'],
  ['root.s.pump*.v', ['pump1.v', 'valve1.open', 'fan11.v'], 'root.s.valve*.open: pump1 → valve1.open'],
])('the names of %s carry the unit', async (pattern, names, partner) => {
  const paths = names.map((name) => `root.s.${name}`);
  expect(await offered(paths, pattern)).toEqual([partner]);
});

test('a name that needs quotes keeps them', async () => {
  const paths = ['root.s.`l-1`.meter.kw', 'root.s.`l-1`.`plc-a`.`is on`'];
  expect(await offered(paths, 'root.s.*.meter.kw')).toEqual([
    'root.s.*.`plc-a`.`is on`: `l-1`.meter → `l-1`.`plc-a`.`is on`',
  ]);
});

test.each([
  [['site', 'signal'], ['value'], 'signal'],
  [['name', 'tag_name'], ['double_value', 'text_value', 'quality'], 'tag_name'],
  [['设备', '测点'], ['值'], '测点'],
  [['site', 'device'], ['value'], undefined],
  [['sensor'], ['temp', 'interval', 'valve'], undefined],
])('a table with the tags %j and the fields %j has the signal tag %s', (tags, fields, likely) => {
  const columns = [
    ...tags.map((name) => ({ name, category: 'tag' })),
    ...fields.map((name) => ({ name, category: 'field' })),
  ];
  expect(likelySignalTag(columns)).toBe(likely);
});
