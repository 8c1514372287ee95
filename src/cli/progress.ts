import type { Writable } from 'node:stream';

const MILLISECONDS_BETWEEN_UPDATES = 100;

/** One line on standard error that is written over, if that is a terminal. */
export class Progress {
  readonly visible: boolean;
  private last = -Infinity;

  constructor(private readonly stderr: Writable & { isTTY?: boolean }) {
    this.visible = stderr.isTTY === true;
  }

  /** A new stage, shown at once. */
  stage(text: string): void {
    if (this.visible) this.stderr.write(`\r\x1b[K${text}`);
    this.last = performance.now();
  }

  update(text: string): void {
    if (performance.now() - this.last >= MILLISECONDS_BETWEEN_UPDATES) this.stage(text);
  }

  /** Clears the line, and writes a message that stays. */
  say(message: string): void {
    this.stage('');
    this.stderr.write(`simplicial-cone: ${message}\n`);
  }
}
