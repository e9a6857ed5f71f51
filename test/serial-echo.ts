// Sends a byte to the port that is named, and prints its echo. No timer runs meanwhile, so only the byte can wake it.
import { openSerialPort } from '../src-main/adapters/link/port'

void openSerialPort({
  path: process.argv[2],
  baudRate: 9600,
  onData: ([byte]) => process.stdout.write(String(byte), () => process.exit()),
  onGone: () => process.exit(1),
}).then((port) => port.write(Uint8Array.of(42)))
