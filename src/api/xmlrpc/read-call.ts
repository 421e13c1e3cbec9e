import { SaxesParser } from "saxes";
import { messageOf } from "../../errors/carrel-error.js";
import { Fault, type Value } from "./values.js";

/** In elements. Each array or struct takes three, and no method needs more than one. */
const MOST_DEPTH = 40;

const WHOLE = /^[-+]?\d{1,19}$/;

/** What the text of each simple type must look like, where it is not free. */
const NUMBERS = new Map([
	["int", WHOLE],
	["i4", WHOLE],
	["i8", WHOLE],
	["double", /^[-+]?(\d{1,40}(\.\d{0,400})?|\.\d{1,400})(e[-+]?\d{1,2})?$/i],
]);

interface Element {
	name: string;
	text: string;
	children: Element[];
}

/** Reads the body of a request. Throws a {@link Fault} unless it is one well-formed call. */
export function readCall(bytes: Uint8Array): { method: string; parameters: Value[] } {
	const [call] = childrenOf(readXml(decode(bytes)), "methodCall");
	const [name, list, ...more] = childrenOf(call as Element, "methodName", "params");
	if (name?.name !== "methodName" || list?.name === "methodName" || more.length > 0) {
		throw malformed("<methodCall> must hold a <methodName>, and then any <params>");
	}
	const parameters = list ? childrenOf(list, "param").map((one) => readValue(onlyChild(one, "value"))) : [];
	return { method: textIn(name).trim(), parameters };
}

/** PHP's own library sends Latin-1, and says so in the declaration. */
function decode(bytes: Uint8Array): string {
	const start = Buffer.from(bytes.subarray(0, 200)).toString("latin1");
	const encoding = /^<\?xml[^>]*\sencoding=["']([\w.-]{1,40})["']/.exec(start)?.[1] ?? "UTF-8";
	try {
		return new TextDecoder(encoding, { fatal: true }).decode(bytes);
	} catch {
		throw new Fault("notXml", `The call could not be read as text in ${encoding}.`);
	}
}

function readXml(xml: string): Element {
	const parser = new SaxesParser();
	const open: Element[] = [{ name: "document", text: "", children: [] }];
	const innermost = (): Element => open.at(-1) as Element;
	const collect = (text: string): void => {
		innermost().text += text;
	};
	parser.on("doctype", () => {
		throw malformed("it may not have a DTD");
	});
	parser.on("opentag", ({ name }) => {
		if (open.length > MOST_DEPTH) throw malformed(`its elements are nested more than ${MOST_DEPTH} deep`);
		const element = { name, text: "", children: [] };
		innermost().children.push(element);
		open.push(element);
	});
	parser.on("closetag", () => open.pop());
	parser.on("text", collect);
	parser.on("cdata", collect);
	try {
		parser.write(xml.trimStart()).close();
	} catch (error) {
		if (error instanceof Fault) throw error;
		throw new Fault("notXml", `The call is not well-formed XML: ${messageOf(error).slice(0, 200)}`);
	}
	return innermost();
}

function readValue(value: Element): Value {
	const [typed] = value.children;
	if (!typed) return value.text;
	onlyChild(value, typed.name);
	switch (typed.name) {
		case "array":
			return childrenOf(onlyChild(typed, "data"), "value").map(readValue);
		case "struct":
			return new Map(childrenOf(typed, "member").map(readMember));
		case "nil":
			return null;
		case "string":
		case "dateTime.iso8601":
			return textIn(typed);
		case "base64":
			// Some libraries send any text that is not ASCII in this way.
			return Buffer.from(textIn(typed), "base64")
				.toString()
				.replace(/(?![\t\n\r])\p{Cc}/gu, "");
		default:
			return readNumber(typed);
	}
}

function readNumber(typed: Element): number | boolean {
	const text = textIn(typed).trim();
	if (typed.name === "boolean" && /^[01]$/.test(text)) return text === "1";
	if (NUMBERS.get(typed.name)?.test(text)) return Number(text);
	throw malformed(`“${text.slice(0, 40)}” is not a value of the type ${tagOf(typed)}`);
}

function readMember(member: Element): [string, Value] {
	const parts = childrenOf(member, "name", "value");
	const [name, value] = ["name", "value"].map((wanted) => parts.find((part) => part.name === wanted));
	if (!name || !value || parts.length > 2) throw malformed("<member> must hold one <name> and one <value>");
	return [textIn(name), readValue(value)];
}

function childrenOf(parent: Element, ...allowed: string[]): Element[] {
	const stray = parent.children.find(({ name }) => !allowed.includes(name));
	if (stray || parent.text.trim() !== "") {
		throw malformed(`${stray ? tagOf(stray) : "text"} does not belong in ${tagOf(parent)}`);
	}
	return parent.children;
}

function onlyChild(parent: Element, name: string): Element {
	const [child, ...more] = childrenOf(parent, name);
	if (!child || more.length > 0) throw malformed(`${tagOf(parent)} must hold one <${name.slice(0, 40)}>`);
	return child;
}

function textIn(element: Element): string {
	if (element.children.length > 0) throw malformed(`${tagOf(element)} can hold only text`);
	return element.text;
}

const tagOf = ({ name }: Element): string => `<${name.slice(0, 40)}>`;

const malformed = (reason: string): Fault => new Fault("notACall", `This is not an XML-RPC call: ${reason}.`);
