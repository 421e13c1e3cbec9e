import { randomUUID } from "node:crypto";
import { linkSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { parse, TomlError } from "smol-toml";
import type { z } from "zod";
import { syncFolder } from "../disk.js";
import { CarrelError } from "../errors/carrel-error.js";

/** Makes a file that only its owner can read, whole or not at all. If another process made it first, theirs stays. */
export function createOnce(path: string, text: string): void {
	const draft = `${path}.${randomUUID()}`;
	try {
		writeFileSync(draft, text, { mode: 0o600, flush: true });
		linkSync(draft, path);
	} catch (error) {
		if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
	} finally {
		rmSync(draft, { force: true });
	}
}

/** Puts a file that only its owner can read in the place of another, whole or not at all. */
export function replaceFile(path: string, text: string): void {
	writeFileSync(`${path}.new`, text, { mode: 0o600, flush: true });
	renameSync(`${path}.new`, path);
	syncFolder(dirname(path));
}

/** Reads and validates a TOML file. An error names the line or the keys at fault, and never quotes a value. */
export function readTomlFile<Shape>(path: string, schema: z.ZodType<Shape>): Shape {
	const result = schema.safeParse(parseToml(path));
	if (result.success) return result.data;
	throw new CarrelError("bad-setting", result.error.issues.flatMap((issue) => describe(path, issue)).join("\n"));
}

function parseToml(path: string): unknown {
	const text = readText(path);
	try {
		return parse(text);
	} catch (error) {
		if (!(error instanceof TomlError)) throw error;
		const reason = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
		const key = /^\s*([\w.-]{1,40})\s*=/.exec(text.split("\n")[error.line - 1] ?? "")?.[1];
		const hint = key ? ` Check ${key}: text goes in straight "quotes", and a key may appear only once.` : "";
		throw new CarrelError("bad-setting", `${path}, line ${error.line}: ${reason}.${hint}`);
	}
}

/** Editors on Windows add a byte-order mark, or save as UTF-16. A legacy code page could only be guessed. */
export function readText(path: string): string {
	const bytes = readFileSync(path);
	const marked = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
	const lines = new TextDecoder(marked ?? "utf-8").decode(bytes).split(/\r\n?|\n/);
	const garbled = lines.findIndex((line) => line.includes("\ufffd"));
	if (garbled < 0) return lines.join("\n");
	throw new CarrelError("bad-setting", `${path}, line ${garbled + 1}: this is not UTF-8. Save the file as UTF-8.`);
}

/** As in `server.port`. People count the tables of a list from 1: `auth[2].url`. */
function keyOf(path: PropertyKey[]): string {
	return path
		.map((step) => (typeof step === "number" ? `[${step + 1}]` : `.${String(step)}`))
		.join("")
		.slice(1);
}

const hintFor = (key: string): string =>
	/password|secret/.test(key) ? " A method's secrets go in secrets.toml, under [auth.<its id>]." : "";

function describe(path: string, issue: z.core.$ZodIssue): string[] {
	if (issue.code === "unrecognized_keys") {
		return issue.keys.map((key) => `${path}: ${keyOf([...issue.path, key])} is not a setting.${hintFor(key)}`);
	}
	return [`${path}: ${keyOf(issue.path)} ${issue.message}.`];
}
