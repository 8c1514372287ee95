// Set SCREENSHOTS to a folder to keep pictures of the page.

import { join } from 'node:path';
import { chromium } from 'playwright';
import { createServer } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchOptions } from '../support/chromium.js';
import { output, ROOT } from '../support/process.js';

let server;
let browser;

beforeAll(async () => {
  server = await createServer({
    root: join(ROOT, 'examples/playground'),
    server: { host: '127.0.0.1' },
    logLevel: 'error',
  });
  await server.listen();
  browser = await chromium.launch(launchOptions());
});

afterAll(() => Promise.all([browser?.close(), server?.close()]));

async function open(width, colorScheme = 'light') {
  const page = await browser.newPage({ viewport: { width, height: 900 }, colorScheme });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(server.resolvedUrls.local[0]);
  await page.waitForSelector('.handle');
  const text = (name) => page.textContent(`[data-out=${name}]`);

  /** Drags a handle to a point of the plane. */
  async function drag(name, x, y) {
    await page.locator('#cone svg').scrollIntoViewIfNeeded();
    const box = await page.locator('#cone svg').boundingBox();
    await page.getByLabel(`${name}: drag`).hover();
    await page.mouse.down();
    await page.mouse.move(box.x + (box.width * (4 + x)) / 8, box.y + (box.height * (4 - y)) / 7);
    await page.mouse.up();
  }
  return { page, errors, text, drag };
}

const numbers = (text) =>
  text
    .replaceAll('−', '-')
    .match(/-?[\d.]+/g)
    .map(Number);
const near = (...values) => values.map((value) => expect.closeTo(value, 1));

test.each([1100, 360])('at width %i, dragging moves both projections and the swaps', async (width) => {
  const { page, errors, text, drag } = await open(width);
  await drag('e₁', 2, 0);
  await drag('e₂', 2, 2);
  await drag('x', -1, 3);
  expect([numbers(await text('point')), numbers(await text('polar'))]).toEqual([near(1, 1), near(-2, 2)]);
  expect(await page.locator('.steps button').count()).toBe(2);
  await page.getByRole('button', { name: 'start' }).click();
  expect(await text('verdict')).toBe('Negative on e₁, so swap it.');
  await drag('x', 3, 1);
  expect([await text('distance'), await page.locator('.steps button').count()]).toEqual(['0.00', 1]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  expect(errors).toEqual([]);
});

test('the keyboard moves a handle, and parallel generators are explained', async () => {
  const { page, errors, text } = await open(1100);
  for (const name of ['e₁', 'e₂']) {
    await page.getByLabel(`${name}: drag`).focus();
    for (let press = 0; press < 32; press++)
      for (const key of ['ArrowUp', 'ArrowRight']) await page.keyboard.press(key);
  }
  expect(await text('verdict')).toMatch(/on one line/);
  expect([numbers(await text('point')), errors]).toEqual([near(0.45, 0.45), []]);
});

test('a generator that the keyboard moves to the origin is zero', async () => {
  const { page, errors, text } = await open(1100);
  await page.getByLabel('e₁: drag').focus();
  for (const key of [...Array(29).fill('ArrowLeft'), ...Array(6).fill('ArrowDown')]) await page.keyboard.press(key);
  expect([await text('verdict'), await page.locator('.steps button').count(), errors]).toEqual([
    expect.stringContaining('one is zero'),
    0,
    [],
  ]);
});

test('the blurred picture is sharpened, and again when the blur changes', async () => {
  const { page, errors, text } = await open(1100);
  const lit = (name) =>
    page.$eval(
      `[data-picture=${name}]`,
      (canvas) =>
        canvas
          .getContext('2d')
          .getImageData(0, 0, canvas.width, canvas.height)
          .data.filter((value, at) => at % 4 === 0 && value > 200).length,
    );
  await page.waitForSelector('[data-out=sharpened]:text("optimal")');
  expect(await lit('sharpened')).toBeGreaterThan(50 + (await lit('blurred')));
  const before = await text('sharpened');
  await page.fill('#sharpen [name=blur]', '0.6');
  await expect.poll(() => text('sharpened'), { timeout: 30_000 }).not.toContain(before.split(' entries')[0]);
  expect(errors).toEqual([]);
});

test('a quick stroke draws an unbroken line, and two strokes are not joined', async () => {
  const { page, errors } = await open(1100);
  await page.fill('#sharpen [name=blur]', '0.6');
  const canvas = page.locator('[data-picture=blurred]');
  await canvas.scrollIntoViewIfNeeded();
  const box = await canvas.boundingBox();
  const moveTo = (x, y) => page.mouse.move(box.x + (box.width * (x + 0.5)) / 64, box.y + (box.height * (y + 0.5)) / 64);
  // Each stroke is a single jump of the pointer. The second leaves the picture.
  for (const [row, end] of [
    [2, 60],
    [61, 80],
  ]) {
    await moveTo(3, row);
    await page.mouse.down();
    await moveTo(end, row);
    await page.mouse.up();
  }
  const litIn = (...rectangle) =>
    page.$eval(
      '[data-picture=sharpened]',
      (picture, rectangle) =>
        picture
          .getContext('2d')
          .getImageData(...rectangle)
          .data.filter((value, at) => at % 4 === 0 && value > 200).length,
      rectangle,
    );
  const lines = () => Promise.all([litIn(3, 2, 58, 1), litIn(3, 61, 61, 1)]);
  await expect.poll(lines, { timeout: 30_000 }).toEqual([58, 61]);
  // A line from the end of the first to the start of the second would cross all these pixels.
  const between = await Promise.all([3, 4, 5, 6, 7, 8].map((y) => litIn(61 - y, y, 3, 1)));
  expect([between.includes(0), errors]).toEqual([true, []]);
});

test('each panel shows code that runs, and that follows its controls', async () => {
  const { page, errors, text, drag } = await open(1100);
  await drag('x', -1, 3);
  await page.selectOption('#shape select', 'decreasing');
  const run = async (panel, inputs, result) => {
    const code = await page.locator(`#${panel} pre`).innerText();
    return JSON.parse(output(`${inputs}\n${code}\nconsole.log(JSON.stringify([...${result}]));`));
  };
  expect(await run('cone', '', 'point')).toEqual(near(...numbers(await text('point'))));
  expect(await run('shape', 'const x = [1, 2, 3], y = [5, 1, 3];', 'curve')).toEqual(near(5, 2, 2));
  const scene = 'const blur = [[2, 0], [0, 2]], observed = [1, 6], last = undefined;';
  expect(await run('sharpen', scene, 'sharpened')).toEqual(near(0.5, 1));
  const distances = '[auto, heuristic, plain].map(({ distance }) => distance)';
  expect(await run('race', 'const e = [[1, 0], [0, 1]], x = [2, -3];', distances)).toEqual(near(3, 3, 3));
  expect(errors).toEqual([]);
});

test('each slider shows its value, and code scrolls on a phone', async () => {
  const { page } = await open(360);
  await page.fill('#shape [name=noise]', '0.1');
  await page.fill('#race input', '50');
  expect(await page.locator('label output').allTextContents()).toEqual(['0.100', '1.3', '0.002', '50']);
  const scrolled = await page.$eval('#sharpen pre', (code) => ((code.scrollLeft = 50), code.scrollLeft));
  expect(scrolled).toBe(50);
});

test('the page says how to install, and every link leads to a page of the manual', async () => {
  const { page, errors } = await open(360);
  expect(await page.textContent('header pre')).toMatch(/npm install \S+-\d+\.\d+\.\d+\.tgz/);
  const links = await page.$$eval('nav a', (anchors) => anchors.map(({ href }) => href));
  expect(links.length).toBeGreaterThan(0);
  for (const link of links) {
    await page.goto(link);
    expect(await page.title()).toMatch(/\.md$/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  }
  await page.goto(links[0]);
  await page.getByRole('link', { name: 'Command', exact: true }).click();
  await page.getByRole('link', { name: 'the result' }).click();
  expect(await page.textContent(':target')).toBe('The result');
  await page.getByRole('link', { name: 'Playground' }).click();
  await page.waitForSelector('.handle');
  expect(errors).toEqual([]);
});

test('the fit has the chosen shape and takes added points', async () => {
  const { page, errors, text } = await open(1100);
  await page.selectOption('#shape select', 'decreasing');
  await page.click('#shape svg');
  expect(await text('fit')).toBe('The best decreasing fit to 91 points: optimal.');
  const depths = (await page.getAttribute('#shape polyline', 'points'))
    .split(' ')
    .map((pair) => Number(pair.split(',')[1]));
  expect([depths, errors]).toEqual([depths.toSorted((a, b) => a - b), []]);
  expect(depths.at(-1)).toBeGreaterThan(depths[0]);
});

test('the page answers during a race, which can be stopped', async () => {
  const { page, errors, text, drag } = await open(1100);
  await page.fill('#race input', '2000');
  await page.click('#race button');
  await page.waitForSelector('[data-lane=auto] output:text("warming up")');
  await page.waitForSelector('[data-lane=reference] output:text("running")');
  await drag('x', 2, 1.5);
  expect([await text('distance'), await page.textContent('#race button')]).toEqual(['0.00', 'Stop']);
  await page.click('#race button');
  expect([await text('result'), errors]).toEqual(['Stopped.', []]);
});

test.each([
  [1100, 'light'],
  [360, 'dark'],
])('a race at width %i in the %s scheme ends with all solvers agreed', async (width, scheme) => {
  const { page, errors } = await open(width, scheme);
  await page.click('#race button');
  await page.waitForSelector('[data-out=result]:text("all three find the distance")');
  await page.waitForSelector('[data-out=sharpened]:text("optimal")');
  expect(errors).toEqual([]);
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  await page.screenshot({ path: join(folder, `page-${width}.png`), fullPage: true, animations: 'disabled' });
  await page.locator('#cone').screenshot({ path: join(folder, `cone-${width}.png`) });
});
