import { type CatalogueEntry, catalogue, type ErrorCode } from "../../errors/catalogue.js";
import { errorsOf, type JsonSchema, jsonSchemas, nameOf, parametersOf } from "./openapi.js";
import { USUAL_ERRORS } from "./problem.js";
import { type Route, statusOf } from "./route.js";
import { routes, topics } from "./table.js";

/** A field or a parameter, for people to read. The name of a field within another has a dot. */
export interface Field {
	name: string;
	/** In words. */
	type: string;
	/** The named schema that it is, or is a list of. */
	refersTo: string | undefined;
	required: boolean;
	about: string;
}

export interface Operation extends Pick<Route, "name" | "method" | "path" | "summary" | "about"> {
	takes: Field[];
	/** Of its body, as JSON. */
	example: string | undefined;
	status: number;
	/** The name of its reply's schema. */
	reply: string | undefined;
	errors: ErrorCode[];
}

/** The API as its page shows it. */
export interface Reference {
	topics: { title: string; about: string; operations: Operation[] }[];
	/** One that comes in several forms has a list of fields for each. */
	schemas: { name: string; about: string | undefined; forms: Field[][] }[];
	errors: (CatalogueEntry & { code: ErrorCode })[];
}

const FORMATS: Record<string, string> = { "date-time": "time", date: "date" };

/** The schema itself, or each of its alternatives. */
function formsOf(schema: JsonSchema): JsonSchema[] {
	const forms = (schema.anyOf ?? schema.oneOf ?? schema.allOf) as JsonSchema[] | undefined;
	return forms ? forms.flatMap(formsOf) : [schema];
}

/** What a value is, or is a list of. */
const coresOf = (schema: JsonSchema): JsonSchema[] =>
	formsOf(schema).flatMap((form) => (form.items ? coresOf(form.items as JsonSchema) : [form]));

const referredTo = ({ $ref }: JsonSchema): string | undefined => $ref?.split("/").at(-1);

function typeOf(schema: JsonSchema): string {
	const inWords = (form: JsonSchema): string => {
		const choices = form.enum ?? (form.const === undefined ? undefined : [form.const]);
		if (choices) return choices.map((choice) => JSON.stringify(choice)).join(", ");
		if (form.items) return `list of ${typeOf(form.items as JsonSchema)}`;
		return referredTo(form) ?? FORMATS[form.format ?? ""] ?? [form.type].flat().join(" or ");
	};
	return formsOf(schema).map(inWords).join(" or ");
}

function fieldOf(name: string, schema: JsonSchema, required: boolean): Field {
	const { description, default: usual, maxLength } = schema;
	const [first] = formsOf(schema);
	const notes = [
		description,
		first?.maximum !== undefined && `From ${first.minimum} to ${first.maximum}.`,
		maxLength !== undefined && `Up to ${maxLength} characters.`,
		Boolean(usual) && `The default is ${usual}.`,
	];
	const refersTo = coresOf(schema).map(referredTo).find(Boolean);
	return { name, type: typeOf(schema), refersTo, required, about: notes.filter(Boolean).join(" ") };
}

function fieldsOf({ properties = {}, required = [] }: JsonSchema, within = ""): Field[] {
	return Object.entries(properties as Record<string, JsonSchema>).flatMap(([name, schema]) => [
		fieldOf(within + name, schema, required.includes(name)),
		...coresOf(schema).flatMap((core) => fieldsOf(core, `${within}${name}.`)),
	]);
}

function operationOf(route: Route, schemas: Record<string, JsonSchema>): Operation {
	const body = route.body && schemas[nameOf(route.body)];
	const parameters = parametersOf(route)
		.filter((parameter) => parameter.in !== "path")
		.map(({ name, schema, required, description }) => fieldOf(name, { ...schema, description }, required));
	return {
		...route,
		takes: [...(body ? fieldsOf(body) : []), ...parameters],
		example: body && JSON.stringify(body.examples?.[0]),
		status: statusOf(route),
		reply: route.reply && nameOf(route.reply),
		errors: errorsOf(route),
	};
}

/** Describes the API from its table. A request's schema is shown with its route, so it is not listed again. */
export function describeApi(): Reference {
	const schemas = jsonSchemas();
	const requests = routes.flatMap(({ body }) => (body ? nameOf(body) : []));
	const codes = new Set([...USUAL_ERRORS, ...routes.flatMap(errorsOf)]);
	return {
		topics: topics.map(({ title, about, routes: own }) => ({
			...{ title, about },
			operations: own.map((route) => operationOf(route, schemas)),
		})),
		schemas: Object.entries(schemas)
			.filter(([name]) => !requests.includes(name))
			.sort(([a], [b]) => a.localeCompare(b))
			.map(([name, schema]) => ({
				name,
				about: schema.description,
				forms: formsOf(schema).map((form) => fieldsOf(form)),
			})),
		errors: [...codes].map((code) => ({ code, ...catalogue[code] })).sort((a, b) => a.status - b.status),
	};
}
