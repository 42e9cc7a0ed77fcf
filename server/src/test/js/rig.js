// A real server, a real Chromium, and a player who drives the page.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { ROOT } from './schema.js';

const EVENHAND = fileURLToPath(new URL('evenhand', ROOT));
const PATIENCE_MILLIS = 90_000;

const TEMPORARY = mkdtempSync(join(tmpdir(), 'evenhand-web-'));
const children = [];

process.on('exit', () => {
  children.forEach((child) => child.kill('SIGKILL'));
  rmSync(TEMPORARY, { recursive: true, force: true, maxRetries: 5 });
});

/** A directory that goes when the tests end. */
export const scratch = () => mkdtempSync(join(TEMPORARY, 'd'));

/** Runs a command to its end. */
export const evenhand = (...args) => spawnSync(EVENHAND, args, { encoding: 'utf8' });

/** Starts a command, and resolves once its output matches `ready`. */
export async function start(args, ready) {
  const child = spawn(EVENHAND, args);
  children.push(child);
  const exited = once(child, 'exit');
  let output = '';
  const match = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => ready.test((output += text)) && resolve(ready.exec(output)));
    }
    exited.then(() => reject(new Error(`evenhand ${args.join(' ')} ended:\n${output}`)));
  });
  const stop = (signal = 'SIGKILL') => {
    child.kill(signal);
    return exited;
  };
  return { match, stop };
}

/** Starts `demo --play`. */
export async function startDemo(variant, players) {
  const data = scratch();
  const args = ['demo', '--play', '--variant', variant, '--players', `${players}`, '--data', data];
  const { match, stop } = await start(args, /(http:\S+#table=\S+)\s/);
  return { link: match[1], data, stop };
}

export function launch() {
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((directory) => ['chromium', 'chromium-browser'].map((name) => join(directory, name)))
    .find(existsSync);
  assert.ok(executablePath, 'chromium is not on the PATH');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/** Opens a page whose `problems` collects console errors and policy violations. */
export async function newPage(browser, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 760 },
    reducedMotion: 'reduce',
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MILLIS);
  const page = await context.newPage();
  page.problems = [];
  page.on('console', (message) => message.type() === 'error' && page.problems.push(message.text()));
  page.on('pageerror', (error) => page.problems.push(error.stack));
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) =>
      console.error(`policy: ${event.effectiveDirective} ${event.blockedURI}`),
    ),
  );
  return page;
}

export const MY_TURN = '#choices button[aria-disabled=false]';

/** Waits for the player's turn, and returns the kinds of action on offer. Fails at an alarm. */
export async function nextTurn(page) {
  await page.locator(`${MY_TURN}, #alarm[open]`).first().waitFor();
  assert.equal(await page.locator('#alarm-detail').textContent(), '');
  return page.locator(MY_TURN).evaluateAll((buttons) => buttons.map((b) => b.dataset.value));
}

/** Stays in the hand as cheaply as possible. */
export async function clickAlong(page, kinds) {
  const kind = ['CHECK', 'CALL', 'BRING_IN', 'DRAW', 'SHOW', 'RUN_TWICE'].find((k) =>
    kinds.includes(k),
  );
  await page.click(`#choices [data-value=${kind}]`);
}

/** Calls `decide` at each turn, until the story of the play has this many more results. */
export async function playHands(page, hands, decide = clickAlong) {
  const results = page.locator('#story .result');
  const last = results.nth((await results.count()) + hands - 1);
  for (;;) {
    await last
      .or(page.locator(`${MY_TURN}, #alarm[open]`))
      .first()
      .waitFor({ state: 'attached' });
    if (await last.count()) return;
    await decide(page, await nextTurn(page));
  }
}

/** Clicks something that saves a receipt, and returns the file's path. */
export async function download(page, selector) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.locator(selector).first().click(),
  ]);
  const path = join(scratch(), file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

/** Fails on whatever axe-core finds on the page as it stands. */
export async function assertAccessible(page) {
  await page.evaluate(
    readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'),
  );
  const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html).join(' ')}`),
    [],
  );
}

/**
 * Starts `serve` on free ports, with no pause between hands unless `pace` says so.
 * @param {Record<string, string | number | boolean>[]} tables
 */
export async function startRoom(tables, pace = { between_hands_millis: 0 }) {
  const data = scratch();
  const config = join(scratch(), 'room.toml');
  const section = (title, keys) =>
    [
      title,
      ...Object.entries(keys).map(([key, value]) => `${key} = ${JSON.stringify(value)}`),
    ].join('\n');
  const sections = [
    section('[pace]', { seed_millis: 30_000, stop_millis: 1_000, ...pace }),
    section('[limits]', { messages_per_second: 10_000 }),
    ...tables.map((table) => section('[[table]]', { action_millis: 60_000, ...table })),
  ];
  writeFileSync(config, sections.join('\n'));
  const args = [
    'serve',
    '--config',
    config,
    '--data',
    data,
    '--entropy',
    'os',
    '--port',
    '0',
    '--http-port',
    '0',
  ];
  const { match, stop } = await start(
    args,
    /Browser +(\S+)[^]*Clients +(\S+)[^]*Log key +(\S+)[^]*Ready/,
  );
  const [, url, clients, key] = match;
  return { url, socketUrl: `${url.replace('http', 'ws')}ws`, clients, key, data, stop };
}
