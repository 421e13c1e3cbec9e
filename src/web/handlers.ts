import type { Readable } from "node:stream";
import type { Child } from "hono/jsx";
import type { WebSocket } from "ws";
import { z } from "zod";
import type { Offer } from "../../templates/components/offer.js";
import type { Client, SignIn } from "../auth/sign-ins.js";
import type { User } from "../db/schema/index.js";
import type { CarrelError } from "../errors/carrel-error.js";
import type { Staff } from "../lab/manage/staff.js";
import type { LocalTime } from "../time/words.js";
import type { ContinuationOptions } from "./continuations.js";
import type { FailedForm } from "./forms.js";
import type { Keepsakes } from "./keepsakes.js";
import { addressOf, type DataOf, type EntryMode, type Mode, type Query } from "./modes.js";
import type { Services } from "./services.js";

/** What every handler is given. */
export interface BaseContext extends Omit<Services, "db" | "continuations" | "mount" | "rates"> {
	/** The present, in the user's zone. */
	time: LocalTime;
	client: Client;
	/** The scheme and the host by which the user knows the site. */
	origin: URL;
	/** An address on this site in full, for use outside its pages. */
	absolute(address: string): string;
	/** What follows the mode's name in the address, the request's headers, and who is at the other end of its socket. */
	request: { tail: string; headers: Headers; peer: string };
	/** Whether htmx wants something to put into the page. */
	isInPlace: boolean;
	keepsakes: Keepsakes;
	/** Offers a mode to the signed-in user. */
	offer<Next extends Mode>(mode: Next, data: DataOf<Next>, options?: ContinuationOptions): Offer;
	/** Sets the `VCLAUTH` cookie, or clears it. */
	setSignInCookie(token: string | null): void;
}

export interface UserContext extends BaseContext {
	/** While an admin views the site as someone else, this is that someone. */
	user: User;
	signIn: SignIn;
	/** The lab as this user manages it. */
	staff: Staff;
}

/** What the handler of mode `M` is given. */
export type Context<M extends Mode, Input = unknown> = { data: DataOf<M>; input: Input } & (M["access"] extends {
	needsUser: true;
}
	? UserContext
	: BaseContext & { user: User | undefined; signIn: SignIn | undefined; staff: Staff | undefined });

export interface Page {
	title: string;
	body: Child;
	/** For a fragment mode: the part of `body` that htmx is sent alone. */
	fragment?: Child;
	/** Whose look it wears, if not that of the user's own affiliation. */
	affiliationId?: number | undefined;
	/** The very skin that it wears, whoever is looking. Null is none. */
	skinId?: string | null;
	/** The error that it explains, which gives it its status. */
	error?: CarrelError;
	/** Without scripts, the browser goes to `address` after this long. */
	refresh?: { seconds: number; address: string } | undefined;
}

export interface Redirect {
	location: string;
	/** Shown once, on the page that follows. */
	notice?: string | undefined;
}

/** A file to save: a table for a spreadsheet, whose first row is the header, or any other. */
export type Download = { filename: string } & (
	| { rows: Iterable<(string | number | null)[]> }
	| { type: string; body: string | Readable; size?: number }
);

/** Tells a poll that what it shows is still right. */
export const UNCHANGED = { unchanged: true } as const;

/** Sends the user on to an entry page, or to one that has been offered. */
export function redirect(to: EntryMode | Offer, { notice, query }: { notice?: string; query?: Query } = {}): Redirect {
	return { location: "token" in to ? to.href : addressOf(to, query), notice };
}

type PageOf<M extends Mode> = M extends { fragment: string } ? Page & { fragment: Child } : Page;

type Reply<M extends Mode> = PageOf<M> | Redirect | Download | typeof UNCHANGED;

export interface View<M extends Mode = Mode, Input = unknown> {
	input?: z.ZodType<Input>;
	show(context: Context<M, Input>): Reply<M> | Promise<Reply<M>>;
}

export interface Action<M extends Mode = Mode, Input = unknown, Prepared = unknown> {
	input?: z.ZodType<Input>;
	/** Slow work, such as hashing. It runs before the transaction, which cannot undo what it changes. */
	prepare?(context: Context<M, Input>): Promise<Prepared>;
	/** Runs in the transaction that spends the continuation. A throw undoes both. */
	run(context: Context<M, Input>, prepared: Prepared): Redirect;
	/** Shows the form again, after bad input or a refusal. */
	retry?(context: Context<M>, form: FailedForm): Page | Promise<Page>;
}

export interface Socket<M extends Mode = Mode, Input = unknown> {
	input?: z.ZodType<Input>;
	/** Throws to refuse the upgrade, or gives what will serve the socket. */
	accept(context: Context<M, Input>): (socket: WebSocket) => Promise<void>;
}

/** The code behind the mode with this key. */
export type Handler<Key = string> = { key: Key; input: z.ZodType } & (
	| ({ kind: "page" } & View)
	| ({ kind: "action" } & Action)
	| ({ kind: "socket" } & Socket)
);

/** Links get stray parameters added to them, so a page ignores those. A form has no reason to hold one. */
const noInput = { page: z.object({}), action: z.strictObject({}), socket: z.strictObject({}) };

function bind<M extends Mode>({ key, kind }: M, handler: object): Handler<M["key"]> {
	const bound: object = { key, kind, input: noInput[kind], ...handler };
	return bound as Handler<M["key"]>;
}

/** The handler of a page mode. */
export function view<M extends Mode & { kind: "page" }, Input>(mode: M, handler: View<M, Input>): Handler<M["key"]> {
	return bind(mode, handler);
}

/** The handler of an action mode. */
export function action<M extends Mode & { kind: "action" }, Input, Prepared>(
	mode: M,
	handler: Action<M, Input, Prepared>,
): Handler<M["key"]> {
	return bind(mode, handler);
}

/** The handler of a socket mode. */
export function socket<M extends Mode & { kind: "socket" }, Input>(
	mode: M,
	handler: Socket<M, Input>,
): Handler<M["key"]> {
	return bind(mode, handler);
}
