import { Fault, type Value } from "./values.js";

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;" };

/** XML cannot hold these at all, not even escaped. */
const UNWRITABLE = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** The document that answers a call. */
export function writeReply(reply: Value | Fault): string {
	const body =
		reply instanceof Fault
			? `<fault>${writeValue({ faultCode: reply.code, faultString: reply.message })}</fault>`
			: `<params><param>${writeValue(reply)}</param></params>`;
	return `<?xml version="1.0" encoding="UTF-8"?>\n<methodResponse>${body}</methodResponse>\n`;
}

/** One `<value>`. A number is an int, and nothing is an empty string, as in VCL. */
export function writeValue(value: Value): string {
	return `<value>${typed(value ?? "")}</value>`;
}

function typed(value: NonNullable<Value>): string {
	if (typeof value === "string") return `<string>${escaped(value)}</string>`;
	if (typeof value === "boolean") return `<boolean>${Number(value)}</boolean>`;
	if (typeof value === "number") return `<int>${Math.trunc(value)}</int>`;
	if (Array.isArray(value)) return `<array><data>${value.map(writeValue).join("")}</data></array>`;
	const members = (value instanceof Map ? [...value] : Object.entries(value)).flatMap(([name, member]) =>
		member === undefined ? [] : `<member><name>${escaped(name)}</name>${writeValue(member)}</member>`,
	);
	return `<struct>${members.join("")}</struct>`;
}

function escaped(text: string): string {
	return text.replace(UNWRITABLE, "\ufffd").replace(/[&<>\r]/g, (character) => ESCAPES[character] as string);
}
