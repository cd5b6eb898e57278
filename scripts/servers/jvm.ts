// One of IoTDB's Java processes.
import type { ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { end, launch } from '../process/run';
import { exposedAddresses } from './exposure';

export interface JvmPlan {
  /** Holds its settings, its data and its log. */
  home: string;
  /** The main class and its arguments. */
  main: string[];
  heap: string;
  /** Files to write before the first start, by their path under `home`. */
  files: Record<string, Record<string, string | number | boolean>>;
}

const opened = ['java.util.concurrent', 'java.lang', 'java.util', 'java.nio', 'java.io', 'java.net', 'sun.nio.ch'];
const ready = /Congratulation|ConfigNode has successfully (re)?started/;
const startLimit = 10 * 60_000;

// Without settings of its own Logback prints every debug line, which slows each query.
const logback = `<configuration>
<appender name="out" class="ch.qos.logback.core.ConsoleAppender">
<encoder><pattern>%d %-5p %logger{0} %m%n</pattern></encoder></appender>
<root level="info"><appender-ref ref="out"/></root></configuration>`;

/** In a fixed order, and without the second logging backend that would swallow 0.12's log. */
function classPath(jars: string): string {
  const names = fs.readdirSync(jars).filter((name) => !name.startsWith('slf4j-log4j12'));
  return names
    .sort()
    .map((name) => path.join(jars, name))
    .join(path.delimiter);
}

export class Jvm {
  private child?: ChildProcess;
  private readonly args: string[];
  private readonly log: string;

  constructor(
    private readonly plan: JvmPlan,
    jars: string,
    frugal: boolean
  ) {
    const { home } = plan;
    const conf = path.join(home, 'conf');
    for (const [name, properties] of Object.entries(plan.files)) {
      const lines = Object.entries(properties).map(([key, value]) => `${key}=${value}\n`);
      fs.mkdirSync(path.dirname(path.join(home, name)), { recursive: true });
      fs.writeFileSync(path.join(home, name), lines.join(''));
    }
    fs.writeFileSync(path.join(conf, 'logback.xml'), logback);
    this.log = path.join(home, 'server.log');
    this.args = [
      ...opened.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
      ...['CONFIGNODE_HOME', 'IOTDB_HOME', 'IOTDB_DATA_HOME'].map((name) => `-D${name}=${home}`),
      ...['CONFIGNODE_CONF', 'IOTDB_CONF', 'TSFILE_CONF'].map((name) => `-D${name}=${conf}`),
      `-Dlogback.configurationFile=${path.join(conf, 'logback.xml')}`,
      '-Dfile.encoding=UTF-8',
      '-Djava.net.preferIPv4Stack=true',
      `-Xmx${plan.heap}`,
      // Each database reserves tens of megabytes outside the heap.
      '-XX:MaxDirectMemorySize=5g',
      ...(frugal ? ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'] : []),
      ...['-cp', classPath(jars), path.join(__dirname, 'Loopback.java'), ...plan.main],
    ];
  }

  /** Starts the process, on its old data if it has run before, and waits until it serves. */
  async start(): Promise<void> {
    await this.kill();
    const log = fs.openSync(this.log, 'w');
    const child = launch('java', this.args, { cwd: this.plan.home, stdio: ['ignore', log, log] });
    fs.closeSync(log);
    this.child = child;
    const deadline = Date.now() + startLimit;
    for (;;) {
      const { pid } = child;
      const ended = pid === undefined || child.exitCode !== null || child.signalCode !== null;
      const text = fs.readFileSync(this.log, 'utf8');
      if (ended || Date.now() > deadline) {
        const last = text.trim().split('\n').slice(-20).join('\n');
        throw new Error(`IoTDB ${ended ? 'ended while starting' : 'is still not ready'}. Its log ends:\n${last}`);
      }
      if (ready.test(text)) {
        return this.requireLoopback(pid);
      }
      await sleep(250);
    }
  }

  private async requireLoopback(pid: number): Promise<void> {
    const exposed = await exposedAddresses(pid);
    if (exposed.length > 0) {
      await this.kill();
      throw new Error(`IoTDB was stopped, because it listened to the network at ${exposed.join(', ')}. Use Java 17.`);
    }
  }

  /** Ends the process as a crash would. */
  async kill(): Promise<void> {
    if (this.child) {
      await end(this.child);
    }
  }
}
