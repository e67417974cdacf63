// Tries the demo's Swagger UI in a browser, as a visitor would.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { launchChromium } from '../support/chromium.js';
import { startDemo } from '../support/demo.js';

for (const name of ['express', 'nest']) {
  test(`Swagger UI on ${name} lists the routes, and sends a request`, async (context) => {
    const demo = await startDemo();
    context.after(() => demo.stop());
    const browser = await launchChromium();
    context.after(() => browser.close());
    const page = await browser.newPage();
    await page.route(
      ({ origin }) => origin !== demo[name],
      (route) => route.abort(),
    );
    await page.goto(`${demo[name]}/docs`);
    await page.click('.opblock-post .opblock-summary-control');
    assert.equal(await page.locator('.opblock').count(), 6);
    await page.click('.try-out__btn');
    await page.fill('.body-param__text', '{ "room": "cellar" }');
    await page.click('.execute');
    assert.match(await page.textContent('.live-responses-table'), /400[^]*"#\/room"/);
  });
}
