// Prints, as JSON, the folders that hold each release's tree parser. The tests in tests/releases run them.
import { main } from '../process/main';
import { fetchParsers } from './releases';

main(async () => console.log(JSON.stringify(await fetchParsers())));
