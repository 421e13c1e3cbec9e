import iconv from "iconv-lite";
import { SaxesParser } from "saxes";

/** What to do on the way through a document. Names come without their prefixes. */
export interface XmlVisitor {
	open?(name: string, attributes: Record<string, string>): void;
	/** `text` is what came since the last tag opened. */
	close?(name: string, text: string): void;
}

const MOST_DEPTH = 100;

/** Walks through an XML document without keeping it. Declared entities are never expanded. */
export function walkXml(bytes: Buffer | undefined, visitor: XmlVisitor): void {
	if (!bytes) return;
	const parser = new SaxesParser();
	const local = (name: string): string => name.slice(name.indexOf(":") + 1);
	let text = "";
	let depth = 0;
	const collect = (more: string): void => {
		text += more;
	};
	parser.on("text", collect);
	parser.on("cdata", collect);
	parser.on("opentag", (tag) => {
		if (++depth > MOST_DEPTH) throw new Error("Nested too deeply");
		text = "";
		visitor.open?.(local(tag.name), tag.attributes);
	});
	parser.on("closetag", (tag) => {
		depth--;
		visitor.close?.(local(tag.name), text);
		text = "";
	});
	parser.write(iconv.decode(bytes, bytes[0] === 0xff || bytes[0] === 0xfe ? "utf-16" : "utf-8")).close();
}

/** The attributes of every element with a name. */
export function elementsOf(bytes: Buffer | undefined, name: string): Record<string, string>[] {
	const found: Record<string, string>[] = [];
	walkXml(bytes, { open: (tag, attributes) => tag === name && found.push(attributes) });
	return found;
}
