import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "smol-toml";
import { settingsSchema } from "./settings.js";
import { settingsTemplate } from "./settings-template.js";
import { readText } from "./toml-file.js";

type Tables = Record<string, Record<string, unknown>>;

/**
 * Gives a new folder's `carrel.toml` other values than the defaults. A hand-written one gets only the keys that it
 * lacks. Says, as `table.key = value`, which were set, and which the file or the bounds of a setting overruled.
 */
export function presetSettings(folder: string, presets: Tables): Record<"set" | "overruled", string[]> {
	const path = join(folder, "carrel.toml");
	const isNew = !existsSync(path);
	let text = isNew ? "" : readText(path);
	for (const [table, values] of Object.entries(presets)) {
		const written = (parse(text) as Tables)[table] ?? {};
		const lacking = Object.entries(values).filter(([key]) => !(key in written));
		if (lacking.length > 0)
			text = attempts(text, table, stringify(Object.fromEntries(lacking)).trim()).find(isValid) ?? text;
	}
	const settings = settingsSchema.parse(parse(text));
	writeFileSync(path, isNew ? settingsTemplate(settings) : text, { mode: 0o600, flush: true });

	const outcome = { set: [] as string[], overruled: [] as string[] };
	for (const [table, values] of Object.entries(presets)) {
		for (const [key, value] of Object.entries(values)) {
			const holds = (settings as unknown as Tables)[table]?.[key] === value;
			outcome[holds ? "set" : "overruled"].push(`${table}.${key} = ${JSON.stringify(value)}`);
		}
	}
	return outcome;
}

/** Where the keys can go depends on how the file writes their table: under a heading, not at all, or with dots. */
function attempts(text: string, table: string, keys: string): string[] {
	const heading = new RegExp(`^[ \\t]*\\[[ \\t]*${table}[ \\t]*\\].*$`, "m");
	if (heading.test(text)) return [text.replace(heading, (line) => `${line}\n${keys}`)];
	return [`${text.trimEnd()}\n\n[${table}]\n${keys}\n`, `${keys.replace(/^/gm, `${table}.`)}\n${text}`];
}

function isValid(text: string): boolean {
	try {
		return settingsSchema.safeParse(parse(text)).success;
	} catch {
		return false;
	}
}
