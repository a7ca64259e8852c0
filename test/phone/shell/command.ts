import type { Device } from '../android/device';

/** The ends of the ADB socket. What is written here passes by pipes and redirections. */
export interface Terminal {
  stdout(data: Buffer | string): void;
  stderr(data: Buffer | string): void;
  signal: AbortSignal;
}

export interface Invocation {
  device: Device;
  args: string[];
  env: Map<string, string>;
  /** For a command that runs until it is stopped. */
  terminal: Terminal;
}

export interface Outcome {
  stdout?: Buffer | string;
  stderr?: string;
  exitCode?: number;
}

export type Command = (invocation: Invocation) => Outcome | Promise<Outcome>;
