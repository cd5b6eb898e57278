import { detailsText } from './detailsText';

it.each([
  [undefined, ''],
  [{ template: 'pump', ttl: 36 * 3600_000 }, 'Template pump · TTL 36h'],
  [{ view: true, ttl: 1500, comment: 'All pumps' }, 'View · TTL 1500ms · All pumps'],
])('describes %j', (details, text) => expect(detailsText(details)).toBe(text));
