// Counts to 20 through an echo on the port that is named. No timer fires meanwhile, so only the bytes can keep it going.
import { openSerialPort, type Port } from '../src-main/adapters/link/port'

// With nothing else pending, Node would run its waiting promises on the way out.
setTimeout(() => process.exit(1), 20_000)

let port: Port
void openSerialPort({
  path: process.argv[2],
  baudRate: 9600,
  onData([count]) {
    if (count < 20) port.write(Uint8Array.of(count + 1))
    else process.stdout.write(String(count), () => process.exit())
  },
  onGone: () => process.exit(1),
}).then((opened) => (port = opened).write(Uint8Array.of(1)))
