import type { z } from "zod";
import type { User } from "../../db/schema/index.js";
import type { ErrorCode } from "../../errors/catalogue.js";
import type { Staff } from "../../lab/manage/staff.js";
import type { Services } from "../../web/services.js";

/** The ids that a path such as `/groups/{id}/members/{userId}` holds. */
type IdsIn<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Record<Name, number> & IdsIn<Rest> : unknown;

/** What a route is given. */
export interface Call<Ids = Record<string, number>, Query = unknown, Body = unknown>
	extends Pick<Services, "lab" | "clock" | "gateway" | "settings"> {
	user: User;
	/** The lab as this user manages it. */
	staff: Staff;
	/** An address on this site in full. */
	absolute(address: string): string;
	ids: Ids;
	query: Query;
	body: Body;
}

interface Description<Path, Query, Body, Reply> {
	/** What generated clients call it, so it is never renamed. */
	name: string;
	method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
	/** From `/api/v1`. */
	path: Path;
	summary: string;
	about?: string;
	query?: Query;
	body?: Body;
	/** Only what it names is sent. With none, the status is 204. */
	reply?: Reply;
	/** Whether it makes something, and so answers with 201. */
	creates?: true;
	/** Whether it takes an `Idempotency-Key`. Its reply is then stored, and must hold no secret. */
	takesKey?: true;
	/** Its errors, beyond those that any request can get. */
	errors?: ErrorCode[];
}

type Output<Schema> = Schema extends z.ZodType ? z.output<Schema> : undefined;

/** One operation: all that validates it, runs it and documents it. */
export interface Route extends Description<string, z.ZodObject, z.ZodObject, z.ZodType> {
	prepare?(call: Call): Promise<unknown>;
	run(call: Call, prepared: unknown): unknown;
}

/** The routes for one kind of thing. */
export interface Topic {
	title: string;
	about: string;
	routes: Route[];
}

/** Declares a route. It does not compile unless `run` gives what `reply` describes. */
export function route<
	const Path extends string,
	Query extends z.ZodObject | undefined = undefined,
	Body extends z.ZodObject | undefined = undefined,
	Reply extends z.ZodType | undefined = undefined,
	Prepared = undefined,
>(
	declaration: Description<Path, Query, Body, Reply> & {
		/** Slow work, such as hashing. It runs before the transaction. */
		prepare?(call: Call<IdsIn<Path>, Output<Query>, Output<Body>>): Promise<Prepared>;
		/** Runs in one transaction, unless the method is GET. */
		run(
			call: Call<IdsIn<Path>, Output<Query>, Output<Body>>,
			prepared: Prepared,
		): Reply extends z.ZodType ? z.output<NoInfer<Reply>> : void;
	},
): Route {
	return declaration as Route;
}

/** The status with which a route succeeds. */
export function statusOf({ creates, reply }: Route): 200 | 201 | 204 {
	return creates ? 201 : reply ? 200 : 204;
}
