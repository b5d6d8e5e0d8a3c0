// Owns a lab with traffic in it, until a test kills this process.
import { createLab } from '../index';

const [name, topology] = process.argv.slice(2);
const lab = await createLab(name, JSON.parse(topology));
await lab.startTraffic({ id: 'u', src: 'h1', dst: 'h2', protocol: 'udp', port: 9, rateBps: 1e6 });
console.log('up');
