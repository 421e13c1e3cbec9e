import { z } from "zod";
import { groupBy } from "../../collections.js";
import { catalogue, type ErrorCode } from "../../errors/catalogue.js";
import { version } from "../../package.js";
import { problem } from "./problem.js";
import { type Route, statusOf } from "./route.js";
import { routes, topics } from "./table.js";
import { namedSchemas } from "./values.js";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export interface Parameter {
	name: string;
	in: "path" | "query" | "header";
	required: boolean;
	description?: string | undefined;
	schema: JsonSchema;
}

const KEY: Parameter = {
	name: "Idempotency-Key",
	in: "header",
	required: false,
	description: "Any text, new for each request. If the request is repeated within a day, it gets its first reply.",
	schema: { type: "string", minLength: 1, maxLength: 255 },
};

/** Every schema is described as it travels, and without what zod adds that tells a reader nothing. */
const conversion = {
	io: "input",
	override({ jsonSchema }: { jsonSchema: JsonSchema }): void {
		if (jsonSchema.format) delete jsonSchema.pattern;
		if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
		if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
	},
} as const;

const pointerTo = (name: string): string => `#/components/schemas/${name}`;

/** The name of a request's or a reply's schema. */
export function nameOf(schema: z.ZodType): string {
	const name = namedSchemas.get(schema)?.id;
	if (name === undefined) throw new Error("The schema of a request or a reply has no name.");
	return name;
}

/** The named schemas, by name. */
export function jsonSchemas(): Record<string, JsonSchema> {
	const { schemas } = z.toJSONSchema(namedSchemas, { ...conversion, uri: pointerTo });
	return Object.fromEntries(Object.entries(schemas).map(([name, { $schema, $id, ...schema }]) => [name, schema]));
}

/** What a route takes outside its body. */
export function parametersOf({ path, query, takesKey }: Route): Parameter[] {
	const { properties = {}, required = [] } = query ? z.toJSONSchema(query, conversion) : {};
	const ids = [...path.matchAll(/\{(\w+)\}/g)].map(
		([, name = ""]): Parameter => ({ name, in: "path", required: true, schema: { type: "integer" } }),
	);
	const inQuery = Object.entries(properties as Record<string, JsonSchema>).map(
		([name, { description, ...schema }]): Parameter => ({
			...{ name, in: "query", description, schema },
			required: required.includes(name),
		}),
	);
	return [...ids, ...inQuery, ...(takesKey ? [KEY] : [])];
}

/** A route's own errors. */
export function errorsOf({ errors = [], takesKey }: Route): ErrorCode[] {
	return takesKey ? [...errors, "key-reused"] : errors;
}

function content(schema: z.ZodType, type = "application/json"): object {
	return { [type]: { schema: { $ref: pointerTo(nameOf(schema)) } } };
}

function operationOf(route: Route): object {
	const { name, summary, about, body, reply } = route;
	const failure = (description: string): object => ({
		description,
		content: content(problem, "application/problem+json"),
	});
	const byStatus = groupBy(errorsOf(route), (code) => catalogue[code].status);
	const failures = [...byStatus].map(([status, codes]) => [status, failure(`Its codes include ${codes.join(", ")}.`)]);
	return {
		...{ operationId: name, summary, description: about },
		tags: topics.filter((topic) => topic.routes.includes(route)).map(({ title }) => title),
		parameters: parametersOf(route),
		requestBody: body && { required: true, content: content(body) },
		responses: {
			[statusOf(route)]: { description: "It has succeeded.", content: reply && content(reply) },
			...Object.fromEntries(failures),
			default: failure("It has failed."),
		},
	};
}

let contents: object | undefined;

/** The OpenAPI 3.1 document of the API at this address. */
export function openApiDocument(address: string): object {
	contents ??= {
		security: [{ token: [] }],
		tags: topics.map(({ title, about }) => ({ name: title, description: about })),
		paths: Object.fromEntries(
			[...groupBy(routes, ({ path }) => path)].map(([path, here]) => [
				path,
				Object.fromEntries(here.map((route) => [route.method.toLowerCase(), operationOf(route)])),
			]),
		),
		components: {
			securitySchemes: { token: { type: "http", scheme: "bearer", description: "Made under Preferences." } },
			schemas: jsonSchemas(),
		},
	};
	return { openapi: "3.1.0", info: { title: "Carrel", version }, servers: [{ url: address }], ...contents };
}
