import type { Device } from '../android/device';
import { runShell } from '../shell/shell';
import type { AdbSocket } from './adb-socket';

const STREAM = { stdout: 1, stderr: 2, exit: 3 };

function shellPacket(id: number, data: Buffer): Buffer {
  const header = Buffer.alloc(5, id);
  header.writeUInt32LE(data.length, 1);
  return Buffer.concat([header, data]);
}

/** Without the shell protocol, stdout and stderr are merged and the exit code is lost. */
export async function serveShell(
  device: Device,
  socket: AdbSocket,
  script: string,
  hasProtocol: boolean,
): Promise<void> {
  const writer = (id: number) => (data: Buffer | string) => {
    const bytes = Buffer.from(data);
    if (bytes.length === 0 || !socket.writable) return;
    socket.write(hasProtocol ? shellPacket(id, bytes) : bytes);
  };
  socket.resume();
  const exitCode = await runShell(device, script, {
    stdout: writer(STREAM.stdout),
    stderr: writer(STREAM.stderr),
    signal: socket.signal,
  });
  if (hasProtocol) writer(STREAM.exit)(Buffer.of(exitCode));
  socket.end();
}
