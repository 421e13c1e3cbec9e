import { z } from "zod";
import { CarrelError } from "../../errors/carrel-error.js";
import { inUnits } from "../../sizes.js";
import { InvalidInput } from "../../web/forms.js";
import { readBody } from "../../web/request-fields.js";
import type { Route } from "./route.js";

const MOST_BYTES = 64 * 1024;
const MOST_ERRORS = 20;
const nothing = z.strictObject({});

/** A request's query, as its route takes it. */
export function queryOf(url: URL, { query = nothing }: Route): unknown {
	const entries = [...new Set(url.searchParams.keys())].map((name) => {
		const [text = "", ...more] = url.searchParams.getAll(name);
		if (more.length > 0) throw new InvalidInput([{ field: name, message: "Give it only once" }]);
		const wantsText = !Object.hasOwn(query.shape, name) || z.safeParse(query.shape[name], text).success;
		return [name, !wantsText && /^(true|false|0|-?[1-9]\d*)$/.test(text) ? JSON.parse(text) : text];
	});
	return checked(query, Object.fromEntries(entries));
}

/** A request's JSON, as its route takes it. No body is the same as an empty object. */
export async function bodyOf(request: Request, { body = nothing }: Route): Promise<unknown> {
	const bytes = await readBody(request, MOST_BYTES, `A request can hold up to ${inUnits(MOST_BYTES)}.`);
	if (bytes.length === 0) return checked(body, {});
	const type = request.headers.get("Content-Type") ?? "";
	if (!/^application\/(merge-patch\+)?json\s*(;\s*charset="?utf-?8"?\s*)?$/i.test(type)) {
		throw new CarrelError("unsupported-type");
	}
	return checked(body, parsed(bytes));
}

function parsed(bytes: Buffer): unknown {
	const onlyText = (_key: string, value: unknown): unknown => {
		if (typeof value !== "string" || !/[\0\p{Cs}]/u.test(value)) return value;
		throw new CarrelError("malformed-request", "It holds a null character, or half of a surrogate pair.");
	};
	try {
		return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes), onlyText);
	} catch (cause) {
		// The parser's own message quotes the text, which may hold a password.
		throw cause instanceof CarrelError ? cause : new CarrelError("malformed-request", "It is not JSON in UTF-8.");
	}
}

function checked(schema: z.ZodType, input: unknown): unknown {
	const result = schema.safeParse(input, {
		error: (issue) => (issue.input === undefined ? "It is missing" : undefined),
	});
	if (result.success) return result.data;
	const errors = result.error.issues.flatMap((issue) =>
		issue.code === "unrecognized_keys"
			? issue.keys.map((key) => ({
					field: [...issue.path, key.slice(0, 40)].join("."),
					message: "There is no such field",
				}))
			: [{ field: issue.path.join("."), message: issue.message }],
	);
	throw new InvalidInput(errors.slice(0, MOST_ERRORS));
}

/** A request's `Idempotency-Key`, which may be in quotes. */
export function keyOf(request: Request): string | undefined {
	const key = request.headers.get("Idempotency-Key")?.replace(/^"(.*)"$/, "$1");
	if (key === undefined || /^[ -~]{1,255}$/.test(key)) return key;
	throw new CarrelError("malformed-request", "An Idempotency-Key has 1 to 255 characters of printable ASCII.");
}
