import { z } from "zod";
import type { CarrelError } from "../../errors/carrel-error.js";
import type { ErrorCode } from "../../errors/catalogue.js";
import { Refusal } from "../../lab/booking/refusal.js";
import { InvalidInput } from "../../web/forms.js";
import type { Route } from "./route.js";
import { named, time } from "./values.js";

/** The errors that any request can get. */
export const USUAL_ERRORS: ErrorCode[] = [
	"malformed-request",
	"not-authenticated",
	"forbidden",
	"not-found",
	"gone",
	"wrong-method",
	"too-large",
	"unsupported-type",
	"invalid-input",
	"too-fast",
	"disk-full",
	"internal",
	"database-busy",
];

/** An error, after RFC 9457. */
export const problem = named(
	"Problem",
	z.object({
		type: z.string().describe("The address at which its code is explained."),
		code: z.string().describe("What a program should go by. A code is never renamed."),
		status: z.int(),
		title: z.string(),
		detail: z.string(),
		requestId: z.string().describe("It is also in the server's log."),
		errors: z
			.array(z.object({ field: z.string(), message: z.string() }))
			.optional()
			.describe("The fields at fault."),
		alternatives: z
			.array(z.object({ start: time, minutes: z.number() }))
			.optional()
			.describe("For a refused booking, the nearest that would work. For an extension, the minutes to add."),
	}),
);

interface Occasion {
	route: Route | undefined;
	requestId: string;
	/** The address of the page that explains the codes. */
	reference: string;
	now: number;
}

/** An error from the catalogue, as it is sent. */
export function problemOf(error: CarrelError, { route, requestId, reference, now }: Occasion): z.input<typeof problem> {
	const { code, entry } = error;
	const alternatives =
		error instanceof Refusal
			? error.alternatives.map(({ start, minutes }) => ({ start: start === "now" ? now : start, minutes }))
			: undefined;
	return problem.encode({
		...{ type: `${reference}#${code}`, code, status: entry.status, title: entry.title },
		detail: detailOf(error),
		requestId,
		errors: faultsOf(error, route),
		alternatives,
	});
}

function detailOf(error: CarrelError): string {
	if (!(error instanceof InvalidInput)) return error.message;
	return error.errors.map(({ field, message }) => `${field || "The body"}: ${message}.`).join(" ");
}

/** The lab names a field as its form does. Here it may have other capitals, or be an id. */
function faultsOf(error: CarrelError, route: Route | undefined): z.output<typeof problem>["errors"] {
	if (error instanceof InvalidInput) return error.errors.map(({ field = "", message }) => ({ field, message }));
	const inForm = error.field?.toLowerCase();
	const names = Object.keys({ ...route?.body?.shape, ...route?.query?.shape });
	const field = names.find((name) => [inForm, `${inForm}id`].includes(name.toLowerCase()));
	return field === undefined ? undefined : [{ field, message: error.message }];
}
