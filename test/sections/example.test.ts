import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { testSite } from "../support/test-site.js";

async function onExamplePage() {
	const site = testSite({ settings: "example.enabled = true" });
	return (await site.as(site.ann)).follow("Example", "nav");
}

test("the section is off unless a setting switches it on", async () => {
	const site = testSite();
	expect((await site.as(site.ann)).has("Example")).toBe(false);
	expect((await onExamplePage()).page.querySelector("nav [aria-current]").text).toBe("Example");
});

test("the form takes only the options that its continuation holds", async () => {
	const ann = await onExamplePage();
	expect((await ann.press("Choose")).text).toContain("Choose an option");
	expect((await ann.press("Choose", { option: "Green" })).text).toContain("You chose Green.");
	expect((await ann.press("Choose", { option: "Mauve" })).errorCode).toBe("not-offered");
});

test("the link gives htmx the div alone, and everyone else the page around it", async () => {
	const ann = await onExamplePage();
	await ann.follow("Update the text");
	expect(ann.page.querySelector("main #examplediv").text).toBe("Dynamic update");
	await ann.post(ann.url, {}, { "HX-Request": "true", "HX-Target": "div#examplediv" });
	expect(ann.html).toBe('<div id="examplediv" aria-live="polite">Dynamic update</div>');
});

test("every piece of code in the tutorial stands in the file that it names", () => {
	const tutorial = readFileSync("docs/tutorial.md", "utf8");
	const pieces = [...tutorial.matchAll(/^```tsx?\n(?:\/\/ (\S+)\n)?(.*?)\n```$/gms)];
	const flat = (code) => code.replace(/^\t+/gm, "");
	expect(pieces.length).toBeGreaterThan(5);
	for (const [, file, code] of pieces) expect(flat(readFileSync(file, "utf8"))).toContain(flat(code));
});
