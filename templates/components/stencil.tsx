import { raw } from "hono/html";
import type { Html } from "../html.js";

/** Random, so that no text can hold it, and of characters that are never escaped. */
const MARK = crypto.randomUUID();

/** Markup that is drawn once, with gaps that are filled each time that it is used. JSX costs far more than that. */
export class Stencil<Gap extends string> {
	/** Markup, and between each two pieces the name of a gap. */
	readonly #pieces: string[];

	/** `draw` puts what `gap` gives it wherever a value is to go. */
	constructor(draw: (gap: (name: Gap) => string) => Html) {
		this.#pieces = String(draw((name) => `${MARK}${name}${MARK}`)).split(MARK);
	}

	/** The values are not escaped, so they must not be users' text. */
	fill(values: Record<Gap, string>): Html {
		return raw(this.#pieces.reduce((html, piece, index) => html + (index % 2 ? values[piece as Gap] : piece), ""));
	}
}
