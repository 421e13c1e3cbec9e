/** Thrown when the bytes at hand end in the middle of something. It carries no stack, since it is routine. */
export const OUT_OF_BYTES: unique symbol = Symbol("out of bytes");

const code = (character: string): number => character.charCodeAt(0);
const [BACKSLASH, BACKTICK, NEWLINE, SPACE] = [code("\\"), code("`"), code("\n"), code(" ")];
const [DASH, HASH, SLASH] = [code("-"), code("#"), code("/")];

const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\w$\x80-\xff]/.test(String.fromCharCode(byte))));

/** What follows a backslash. `\%` and `\_` keep theirs, and any other character stands for itself. */
const ESCAPES: Record<string, string> = {
	0: "\0",
	b: "\b",
	n: "\n",
	r: "\r",
	t: "\t",
	Z: "\x1a",
	"%": "\\%",
	_: "\\_",
};

/** Reads MySQL's tokens from some of a dump's bytes. Text comes as one character for each byte. */
export class Scanner {
	at = 0;

	constructor(
		readonly bytes: Buffer,
		private readonly onComment: (start: string) => void,
	) {}

	/** Passes spaces and comments, and gives the next character without taking it. */
	peek(): string {
		while (this.skipBlank());
		return String.fromCharCode(this.#byte(this.at));
	}

	/** Passes one space or one comment, if that is what comes next. */
	skipBlank(): boolean {
		const { at } = this;
		const byte = this.#byte(at);
		if (byte <= SPACE && byte !== 0) {
			this.at++;
			return true;
		}
		const isLine = byte === HASH || (byte === DASH && this.#byte(at + 1) === DASH && this.#byte(at + 2) <= SPACE);
		if (!isLine && !(byte === SLASH && this.isAt("/*"))) return false;
		this.at = isLine ? this.#find(NEWLINE, at) + 1 : this.#find("*/", at + 2) + 2;
		this.onComment(this.bytes.toString("latin1", at, Math.min(this.at, at + 100)));
		return true;
	}

	/** Whether these very characters come next. */
	isAt(text: string): boolean {
		for (let index = 0; index < text.length; index++) {
			if (this.#byte(this.at + index) !== text.charCodeAt(index)) return false;
		}
		return true;
	}

	/** Takes a sign, if it comes next. */
	take(sign: string): boolean {
		this.peek();
		const found = this.isAt(sign);
		if (found) this.at += sign.length;
		return found;
	}

	/** Takes a keyword, a bare name or a run of digits. It is empty if something else comes next. */
	word(): string {
		this.peek();
		const start = this.at;
		while (IN_WORD[this.#byte(this.at)]) this.at++;
		return this.bytes.toString("latin1", start, this.at);
	}

	/** Takes the next word, if it is one of these. */
	keyword(...anyOf: string[]): boolean {
		const start = this.at;
		const found = anyOf.includes(this.word().toUpperCase());
		if (!found) this.at = start;
		return found;
	}

	/** Takes a name, quoted or bare. */
	name(): string {
		return this.isQuoteNext() ? this.quoted() : this.word();
	}

	isQuoteNext(): boolean {
		const next = this.peek();
		return next === "'" || next === '"' || next === "`";
	}

	/** Takes what stands between the quotes that come next, with its escapes undone. */
	quoted(): string {
		const quote = this.peek();
		const start = this.at + 1;
		this.#skipQuoted();
		const text = this.bytes.toString("latin1", start, this.at - 1);
		if (quote === "`") return text.replaceAll("``", "`");
		return text.replace(quote === "'" ? /\\(.)|''/gs : /\\(.)|""/gs, (_, escaped?: string) =>
			escaped === undefined ? quote : (ESCAPES[escaped] ?? escaped),
		);
	}

	/** Takes what is left of the line. */
	line(): string {
		const start = this.at;
		this.at = this.#find(NEWLINE, start) + 1;
		return this.bytes.toString("latin1", start, this.at).trim();
	}

	/** Passes a quoted text, or one character. */
	skipToken(): void {
		if (this.isQuoteNext()) this.#skipQuoted();
		else this.at++;
	}

	/** Passes all that comes before the next comma or closing bracket, outside any brackets that open on the way. */
	skipItem(): void {
		for (let depth = 0, next = this.peek(); depth > 0 || (next !== "," && next !== ")"); next = this.peek()) {
			if (next === "(") depth++;
			if (next === ")") depth--;
			this.skipToken();
		}
	}

	#skipQuoted(): void {
		const { bytes } = this;
		const quote = bytes[this.at];
		for (let at = this.at + 1; at < bytes.length; at++) {
			const byte = bytes[at];
			if (byte === BACKSLASH && quote !== BACKTICK) at++;
			else if (byte === quote && this.#byte(++at) !== quote) {
				this.at = at;
				return;
			}
		}
		throw OUT_OF_BYTES;
	}

	#byte(at: number): number {
		if (at >= this.bytes.length) throw OUT_OF_BYTES;
		return this.bytes[at] as number;
	}

	#find(what: string | number, from: number): number {
		const at = this.bytes.indexOf(what, from);
		if (at < 0) throw OUT_OF_BYTES;
		return at;
	}
}
