import { once } from "node:events";
import { createServer, request } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { realSite, takeSeat } from "../system/support/carrel.js";
import { openBrowser } from "../system/support/chromium.js";
import { report } from "./figures.js";

/** Stands before the site and counts the bodies that pass, including the icon, which a browser does not report. */
async function meter(url) {
	const passed = [];
	const proxy = createServer((incoming, outgoing) => {
		const upstream = request(url + incoming.url, { headers: incoming.headers }, (answer) => {
			const entry = { path: incoming.url, encoding: answer.headers["content-encoding"], bytes: 0 };
			passed.push(entry);
			answer.on("data", (chunk) => {
				entry.bytes += chunk.length;
			});
			answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
		});
		upstream.end();
	}).listen(0, "127.0.0.1");
	onTestFinished(() => proxy.close().closeAllConnections());
	await once(proxy, "listening");
	return { passed, url: `http://127.0.0.1:${proxy.address().port}` };
}

test("the reservations page costs at most 40 KB gzipped, in 4 requests", async () => {
	const site = realSite();
	const server = await site.serve();
	const visitor = await server.as(site.addUser("sample-student"));
	await takeSeat(visitor);

	const { passed, url } = await meter(server.url);
	const page = await openBrowser();
	await page.context().addCookies([{ name: "VCLAUTH", value: visitor.cookies.get("VCLAUTH"), url }]);
	await page.goto(url, { waitUntil: "networkidle" });
	await page.getByText("Connect by").waitFor();

	const bytes = passed.reduce((sum, entry) => sum + entry.bytes, 0);
	report("The reservations page in Chromium, with an empty cache", [
		...passed,
		{ path: "total", bytes, target: 40_000 },
	]);
	expect(bytes).toBeLessThanOrEqual(40_000);
	expect(passed.length).toBeLessThanOrEqual(4);
});
