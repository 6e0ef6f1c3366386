import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';

const HOST = '127.0.0.1';
const STORAGE_ROLES = ['account', 'container', 'object'];

/** Vitest's global set-up: OpenStack Swift with its S3 layer, a real store that checks signatures. */
export async function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'intray-swift-'));
  mkdirSync(join(folder, 'devices', 'only'), { recursive: true });
  const ports = await freePorts([...STORAGE_ROLES, 'proxy', 'cache']);
  await Promise.all(STORAGE_ROLES.map((role) => buildRing(folder, role, ports[role])));

  const logPath = join(folder, 'log');
  const log = openSync(logPath, 'a');
  const start = (program, args) => spawn(program, args, { cwd: folder, stdio: ['ignore', log, log] });
  const servers = [
    start('memcached', ['-u', userInfo().username, '-l', HOST, '-p', `${ports.cache}`]),
    ...[...STORAGE_ROLES, 'proxy'].map((role) =>
      start(`swift-${role}-server`, [writeConfiguration(folder, role, ports)]),
    ),
  ];
  const exits = servers.map((server) => once(server, 'exit'));
  async function stop() {
    for (const server of servers) server.kill('SIGKILL');
    await Promise.allSettled(exits);
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    await Promise.all(Object.values(ports).map(listening));
  } catch (error) {
    console.error(readFileSync(logPath, 'utf8'));
    await stop();
    throw error;
  }
  provide('s3Port', ports.proxy);
  return stop;
}

async function buildRing(folder, role, port) {
  for (const step of [['create', '2', '1', '0'], ['add', `r1z1-${HOST}:${port}/only`, '1'], ['rebalance']]) {
    await promisify(execFile)('swift-ring-builder', [`${role}.builder`, ...step], { cwd: folder });
  }
}

function writeConfiguration(folder, role, ports) {
  const isProxy = role === 'proxy';
  const filters = {
    catch_errors: { use: 'egg:swift#catch_errors' },
    cache: {
      use: 'egg:swift#memcache',
      memcache_servers: `${HOST}:${ports.cache}`,
      io_timeout: 60,
      connect_timeout: 60,
      pool_timeout: 60,
    },
    s3api: { use: 'egg:swift#s3api' },
    tempauth: { use: 'egg:swift#tempauth', user_office_desk: 'desk-secret .admin' },
    slo: { use: 'egg:swift#slo' },
  };
  const names = isProxy ? Object.keys(filters) : [];
  const sections = {
    DEFAULT: {
      ...{ bind_ip: HOST, bind_port: ports[role], workers: 0, user: userInfo().username, log_level: 'WARNING' },
      ...{ swift_dir: folder, devices: join(folder, 'devices'), mount_check: false, fallocate_reserve: 0 },
      // A busy machine must not look like a failed node.
      ...{ conn_timeout: 60, node_timeout: 60, container_update_timeout: 60 },
    },
    'pipeline:main': { pipeline: [...names, `${role}-server`].join(' ') },
    [`app:${role}-server`]: { use: `egg:swift#${role}`, account_autocreate: true },
    ...Object.fromEntries(names.map((name) => [`filter:${name}`, filters[name]])),
  };
  const lines = Object.entries(sections).flatMap(([name, values]) => [
    `[${name}]`,
    ...Object.entries(values).map((pair) => pair.join(' = ')),
  ]);
  const path = join(folder, `${role}.conf`);
  writeFileSync(path, `${lines.join('\n')}\n`);
  return path;
}

async function freePorts(names) {
  const holders = names.map(() => createServer().listen(0, HOST));
  await Promise.all(holders.map((holder) => once(holder, 'listening')));
  const ports = Object.fromEntries(names.map((name, index) => [name, holders[index].address().port]));
  await Promise.all(holders.map((holder) => once(holder.close(), 'close')));
  return ports;
}

async function listening(port) {
  for (let tries = 0; tries < 600; tries++) {
    const socket = connect(port, HOST);
    const isOpen = await once(socket, 'connect').then(Boolean, () => false);
    socket.destroy();
    if (isOpen) return;
    await setTimeout(200);
  }
  throw new Error(`Swift did not start to listen on port ${port}.`);
}
